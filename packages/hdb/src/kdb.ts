export {
  getAttribute,
  getAttribute as getAttributes,
  getLength,
  getSummary,
  getSymEnumerationTarget,
  getType,
} from "./store/header.js";
