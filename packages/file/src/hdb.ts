export { check, qPar, writePartition } from "@kc/hdb";
