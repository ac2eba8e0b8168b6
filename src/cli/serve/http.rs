//! The routes, and the checks that every request passes.

use std::sync::Arc;

use axum::extract::rejection::JsonRejection;
use axum::extract::{DefaultBodyLimit, Request, State};
use axum::http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::{self, Next};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::json;

use super::catalogue::Served;
use super::pool::Pool;
use super::question::Question;

const MOST_REQUEST_BYTES: usize = 1 << 20;

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../../playground/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = &files![
    "index.html",
    "icon.svg",
    "page.css",
    "editor.css",
    "results.css",
    "main.js",
    "server.js",
    "dom.js",
    "examples.js",
    "storage.js",
    "drafts.js",
    "grammars.js",
    "editor.js",
    "suggestions.js",
    "elementary.js",
    "lexicon.js",
    "trees.js",
    "chart.js",
];

const HEADERS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
    (HeaderName::from_static("cross-origin-resource-policy"), "same-origin"),
];

pub fn routes(served: Served, pool: Pool) -> Router {
    let pool = Arc::new(pool);
    let with_file = |router: Router<_>, &(name, text): &(&str, &'static str)| {
        let path = format!("/{}", name.trim_end_matches("index.html"));
        let headers = [(header::CONTENT_TYPE, media_type(name))];
        router.route(&path, get(async move || (headers, text)))
    };
    FILES
        .iter()
        .fold(Router::new(), with_file)
        .route("/grammars", get(async move || Json(served.catalogue())))
        .route("/ask", post(ask))
        .layer(DefaultBodyLimit::max(MOST_REQUEST_BYTES))
        .layer(middleware::from_fn_with_state(pool.clone(), guard))
        .with_state(pool)
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    }
}

async fn ask(
    State(pool): State<Arc<Pool>>,
    question: Result<Json<Question>, JsonRejection>,
) -> Response {
    match question {
        Ok(Json(question)) => match pool.ask(&question).await {
            Ok(answer) => ([(header::CONTENT_TYPE, "application/json")], answer).into_response(),
            Err(cause) => Json(json!({"error": cause})).into_response(),
        },
        Err(rejection) if rejection.status() == StatusCode::PAYLOAD_TOO_LARGE => {
            let cause = format!("a request may have {} MB at most", MOST_REQUEST_BYTES >> 20);
            refusal(rejection.status(), &cause)
        }
        Err(rejection) => refusal(rejection.status(), &rejection.body_text()),
    }
}

async fn guard(State(pool): State<Arc<Pool>>, request: Request, next: Next) -> Response {
    if !is_from_own_page(request.headers()) {
        return refusal(StatusCode::FORBIDDEN, "only the playground's page on localhost may ask");
    }
    // As long again as the work may take is left for sending the body and waiting for a worker.
    let patience = pool.limits.timeout.saturating_mul(2);
    let mut response =
        tokio::time::timeout(patience, next.run(request)).await.unwrap_or_else(|_| {
            refusal(StatusCode::SERVICE_UNAVAILABLE, "the request waited too long; try again")
        });
    response
        .headers_mut()
        .extend(HEADERS.map(|(name, text)| (name, HeaderValue::from_static(text))));
    response
}

/// Another site can point its name at 127.0.0.1, which shows in Host, or make a browser send a
/// request here, which shows in Origin. The port is free, since an SSH tunnel changes it.
fn is_from_own_page(headers: &HeaderMap) -> bool {
    let Some(host) = headers.get(header::HOST).and_then(|host| host.to_str().ok()) else {
        return false;
    };
    let with_port = host.rsplit_once(':').filter(|(_, port)| port.parse::<u16>().is_ok());
    let name = with_port.map_or(host, |(name, _)| name);
    ["localhost", "127.0.0.1", "[::1]"].iter().any(|local| name.eq_ignore_ascii_case(local))
        && headers.get_all(header::ORIGIN).iter().all(|origin| *origin == format!("http://{host}"))
}

fn refusal(status: StatusCode, cause: &str) -> Response {
    (status, Json(json!({"error": cause}))).into_response()
}
