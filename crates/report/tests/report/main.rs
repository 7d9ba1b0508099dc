//! Reports on made-up results, checked through the files that they write.

mod awkward;
mod chosen;
mod combined;
mod compare;
mod default_figures;
mod export;
mod figure;
mod folder;
mod gantt;
mod page;
mod style;
mod support;
mod table;
