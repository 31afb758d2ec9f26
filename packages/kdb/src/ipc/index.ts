export { encodeError } from "../wire/message.js";
export { connect, type Connection, type RequestOptions } from "./connection.js";
export { createFramer, type Frame, type Framer, type FramerOptions } from "./framer.js";
export { readHandshake, type Handshake, type HandshakeOptions } from "./handshake.js";
export type { ConnectOptions, ReconnectOptions } from "./options.js";
