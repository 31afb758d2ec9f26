export { check, fill, qPar, writePartition } from "@kc/hdb";
