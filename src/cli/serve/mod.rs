//! `rcg serve`
//!
//! The server only checks requests and passes them on. Worker processes compile and parse, so that
//! one that takes too long or too much can be ended whatever it is doing.

mod answers;
mod catalogue;
mod chart;
mod http;
mod lexicon;
mod pool;
mod question;
mod suggestions;
mod worker;

use std::ffi::OsString;
use std::net::Ipv4Addr;
use std::num::NonZeroUsize;
use std::time::Duration;

use clap::Args;
use tokio::net::TcpListener;

use crate::cli::arguments::{GrammarArguments, seconds};
use crate::cli::outcome::{Failure, Outcome, tell};
use crate::grammar::editing;
use crate::text::noting_files;
use catalogue::Served;
use pool::Pool;

#[derive(Args)]
#[command(
    mut_arg("grammar", |grammar| grammar.required(false).default_value("english")),
    after_help = "Examples:\n  rcg serve\n  rcg serve mine.rcg --port 8000"
)]
pub struct Arguments {
    #[command(flatten)]
    grammar: GrammarArguments,
    /// The port on 127.0.0.1; 0 takes any free one [default: 7264, or any if that is taken]
    #[arg(long, short)]
    port: Option<u16>,
    #[command(flatten)]
    limits: Limits,
}

/// What one request may take.
#[derive(Args, Clone, Copy)]
struct Limits {
    /// Give up on a request after so long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value = "10")]
    timeout: Duration,
    /// Give up on a request that needs more
    #[arg(long, value_name = "MB", default_value = "1024")]
    max_memory: NonZeroUsize,
}

const USUAL_PORT: u16 = 7264;

/// `command` is the program and the arguments that start this same server again, as a worker.
pub fn run(arguments: &Arguments, command: Vec<OsString>) -> Outcome {
    let GrammarArguments { grammar: path, encoding, .. } = &arguments.grammar;
    if worker::is_this_process() {
        return worker::run(arguments.grammar.loader(), path, arguments.limits);
    }
    let text = editing::text_of(path, *encoding);
    let (loaded, files) = noting_files(|| arguments.grammar.load());
    let compiled = match loaded {
        Ok(grammar) => Some((grammar.to_bytes(), grammar.warnings().to_vec())),
        // The editor shows the mistakes, and is the place to mend them.
        Err(Failure::Message(mistakes)) if text.is_some() => {
            tell(mistakes);
            None
        }
        Err(failure) => return Err(failure),
    };
    let (tables, warnings) = compiled.unzip();
    let served = Served { path: path.clone(), encoding: *encoding, text, warnings };
    let pool = Pool::new(command, tables.unwrap_or_default(), &files, arguments.limits);
    let routes = http::routes(served, pool);
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let listener = listen(arguments.port).await?;
        tell(format_args!("The playground is at http://{}/ until Ctrl-C.", listener.local_addr()?));
        axum::serve(listener, routes).await?;
        Ok(true)
    })
}

async fn listen(port: Option<u16>) -> Result<TcpListener, Failure> {
    let bind = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let wanted = port.unwrap_or(USUAL_PORT);
    let listener = match bind(wanted).await {
        Err(_) if port.is_none() => bind(0).await,
        bound => bound,
    };
    listener.map_err(|error| Failure::new(format!("cannot listen on port {wanted}: {error}")))
}
