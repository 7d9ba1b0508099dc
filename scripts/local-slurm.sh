#!/bin/bash
# Runs a command while a real one-node Slurm listens on loopback, then takes the cluster down.
#
#   scripts/local-slurm.sh sinfo
#
# For tests only: the cluster has no authentication, so any local user could run jobs as you.
# It needs slurmctld, slurmd and slurm-client, and touches no system configuration.
set -euo pipefail
PATH=$PATH:/usr/sbin

if [ $# -eq 0 ]; then
    echo "usage: $0 COMMAND [ARGUMENT]..." >&2
    exit 2
fi

state=$(mktemp -d)
daemons=()
stop() {
    if [ ${#daemons[@]} -gt 0 ]; then
        timeout 10 scancel --me || true
        for _ in $(seq 50); do
            [ -n "$(timeout 5 squeue --noheader)" ] || break
            sleep 0.2
        done
        kill "${daemons[@]}" 2>/dev/null || true
        wait "${daemons[@]}" || true
    fi
    rm -rf "$state"
}
trap stop EXIT

# Two ports that are free now. They are bound, and never connected to.
read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(each.getsockname()[1] for each in sockets))')

export SLURM_CONF=$state/slurm.conf
mkdir "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<CONF
ClusterName=slackline
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmdParameters=config_overrides
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
# Small, so that a sweep has to pack its work.
MaxArraySize=4
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=node Default=YES State=UP
CONF

slurmctld -D >"$state/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D -N node >"$state/slurmd.log" 2>&1 &
daemons+=($!)

deadline=$((SECONDS + 60))
until [ "$(sinfo --noheader --format=%T 2>/dev/null)" = idle ]; do
    if [ $SECONDS -ge $deadline ]; then
        echo "Slurm did not come up:" >&2
        tail "$state"/*.log >&2
        exit 1
    fi
    sleep 0.2
done

"$@"
