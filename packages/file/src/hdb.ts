export { check, fill, load, qPar, writePartition } from "@kc/hdb";
