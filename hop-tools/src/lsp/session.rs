//! One client, from `initialize` to `exit`.
//!
//! Messages are handled in order. Before each, all that have arrived are queued, so a request that
//! was cancelled meanwhile costs nothing. Diagnostics wait until the queue is empty, so a burst of
//! edits costs one check.

use std::collections::VecDeque;
use std::io::{self, BufRead, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde::Deserialize;
use serde_json::{Value, json};

use super::protocol::{Answer, Client, Level, Refusal};
use super::service::{Context, Service};
use super::sync;
use super::transport::{self, Incoming};
use super::workers::Workers;

/// How often files that are not open are looked at.
const POLL: Duration = Duration::from_millis(500);

/// How a client left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// After `shutdown`.
    ShutDown,
    /// Without it.
    Abrupt,
}

enum Event {
    Incoming(Incoming),
    /// A request that was cancelled while it waited.
    Cancelled(RequestId),
    /// A worker has finished.
    Wake,
    End(io::Result<()>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Session {
    phase: Phase,
    context: Context,
    service: Box<dyn Service>,
}

pub fn run(
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
    service: Box<dyn Service>,
) -> io::Result<Ending> {
    let (sender, events) = mpsc::channel();
    let waker = sender.clone();
    thread::Builder::new().spawn(move || forward(input, &sender))?;
    let mut session = Session {
        phase: Phase::Starting,
        context: Context::new(Workers::new(move || _ = waker.send(Event::Wake))),
        service,
    };
    let (mut queue, mut polled) = (VecDeque::new(), Instant::now());
    loop {
        events.try_iter().for_each(|it| enqueue(&mut queue, it));
        match queue.pop_front() {
            Some(Event::End(result)) => return result.map(|()| session.ending()),
            Some(Event::Incoming(Incoming::Notification(it))) if it.method == "exit" => {
                return Ok(session.ending());
            }
            Some(Event::Incoming(Incoming::Notification(it))) => session.notification(it),
            Some(Event::Incoming(Incoming::Request(request))) => session.request(request),
            Some(Event::Incoming(Incoming::Malformed(response))) => {
                let text = response.to_string();
                write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
                output.flush()?;
            }
            Some(Event::Cancelled(id)) => {
                let refusal = Refusal::new(ErrorCode::RequestCanceled, "it was cancelled");
                session.respond(id, Err(refusal));
            }
            Some(Event::Wake | Event::Incoming(Incoming::Response)) => {}
            None => {
                let polls = polled.elapsed() >= POLL;
                if polls {
                    polled = Instant::now();
                }
                session.idle(polls);
                session.flush(&mut output)?;
                if let Ok(event) = events.recv_timeout(POLL) {
                    enqueue(&mut queue, event);
                }
            }
        }
        session.flush(&mut output)?;
    }
}

/// Passes on what the client sends.
fn forward(mut input: impl BufRead, sender: &Sender<Event>) {
    let result = loop {
        match transport::read(&mut input) {
            Ok(Some(incoming)) => _ = sender.send(Event::Incoming(incoming)),
            end => break end.map(drop),
        }
    };
    _ = sender.send(Event::End(result));
}

fn enqueue(queue: &mut VecDeque<Event>, event: Event) {
    let params = match &event {
        Event::Incoming(Incoming::Notification(it)) if it.method == "$/cancelRequest" => &it.params,
        _ => return queue.push_back(event),
    };
    let Ok(id) = RequestId::deserialize(&params["id"]) else {
        return;
    };
    // The life cycle goes on in any case.
    let is_it = |event: &&mut Event| {
        matches!(event, Event::Incoming(Incoming::Request(it))
            if it.id == id && !matches!(&*it.method, "initialize" | "shutdown"))
    };
    if let Some(waiting) = queue.iter_mut().find(is_it) {
        *waiting = Event::Cancelled(id);
    }
}

impl Session {
    fn ending(&self) -> Ending {
        match self.phase {
            Phase::ShutDown => Ending::ShutDown,
            _ => Ending::Abrupt,
        }
    }

    fn flush(&mut self, output: &mut impl Write) -> io::Result<()> {
        let mut messages = self.context.outbox.drain(..);
        messages.try_for_each(|message| message.write(output))
    }

    /// Runs a part of the service. A fault there ends just that part.
    fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut dyn Service, &mut Context) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let work = AssertUnwindSafe(|| work(&mut *self.service, &mut self.context));
        let fault = |_| Refusal::new(ErrorCode::InternalError, "a fault in Hop; see its log");
        catch_unwind(work).map_err(fault)?
    }

    fn idle(&mut self, polls: bool) {
        if self.phase == Phase::Running {
            _ = self.guarded(|service, context| {
                if polls {
                    service.poll(context);
                }
                service.idle(context);
                Ok(())
            });
        }
    }

    fn request(&mut self, Request { id, method, params }: Request) {
        let refuse = |code, message| Err(Refusal::new(code, message));
        let answer = match (self.phase, &*method) {
            (Phase::Starting, "initialize") => self.initialize(&params),
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server has shut down"),
            (Phase::Running, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "`initialize` comes only once")
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                self.guarded(|it, context| it.request(context, &method, &params))
            }
        };
        self.respond(id, answer);
    }

    fn respond(&mut self, id: RequestId, answer: Answer) {
        self.context.outbox.push(Message::Response(match answer {
            Ok(result) => Response {
                id,
                response_result: Ok(result),
            },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        }));
    }

    fn initialize(&mut self, params: &Value) -> Answer {
        if !params.is_object() {
            return Err(Refusal::new(ErrorCode::InvalidParams, "expected an object"));
        }
        self.context.client = Client::new(params);
        self.phase = Phase::Running;
        let mut capabilities = self.service.capabilities(&self.context.client);
        capabilities["positionEncoding"] = self.context.client.encoding.name().into();
        capabilities["textDocumentSync"] = json!({"openClose": true, "change": 2});
        let server = json!({"name": "hop", "version": env!("CARGO_PKG_VERSION")});
        Ok(json!({"capabilities": capabilities, "serverInfo": server}))
    }

    fn notification(&mut self, Notification { method, params }: Notification) {
        if self.phase != Phase::Running || !sync::METHODS.contains(&&*method) {
            return;
        }
        let result = self.guarded(|service, context| {
            let uri = sync::apply(context, &method, &params)?;
            service.changed(context, &uri);
            Ok(())
        });
        if let Err(refusal) = result {
            let message = format!("`{method}` was ignored: {}", refusal.message);
            self.context.log(Level::Error, &message);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_request_that_still_waits_is_cancelled() {
        let mut queue = VecDeque::new();
        let mut add = |incoming| enqueue(&mut queue, Event::Incoming(incoming));
        for (id, method) in [(1, "a"), (2, "b"), (3, "shutdown")] {
            add(Incoming::Request(Request::new(
                id.into(),
                method.into(),
                (),
            )));
        }
        for id in [
            json!(2),
            json!(2),
            json!(3),
            json!(4),
            json!("1"),
            json!(null),
        ] {
            let cancel = Notification::new("$/cancelRequest".into(), json!({"id": id}));
            add(Incoming::Notification(cancel));
        }
        let is_cancelled = |event: &Event| matches!(event, Event::Cancelled(id) if *id == 2.into());
        assert_eq!(
            Vec::from_iter(queue.iter().map(is_cancelled)),
            [false, true, false]
        );
        assert!(matches!(queue[2], Event::Incoming(_)));
    }
}
