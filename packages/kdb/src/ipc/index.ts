export { encodeError } from "../wire/message.js";
export { peekCall, type CallHead, type PeekCallOptions } from "../wire/peek-call.js";
export { connect } from "./connection.js";
export { createFramer, type Frame, type Framer, type FramerOptions } from "./framer.js";
export { readHandshake, type Handshake, type HandshakeOptions } from "./handshake.js";
export { subscribe, type Subscription } from "./tick/subscribe.js";
export { TickStream, type Gap, type SubscribeOptions, type TickListener } from "./tick/stream.js";
export type { Schemas, Update } from "./tick/updates.js";
export type { Connection, ConnectOptions, ReconnectOptions, RequestOptions } from "./types.js";
