import { torture } from "./torture.ts";

const { FAULTS = 200, SEED = 1 } = process.env;

torture(Number(FAULTS), Number(SEED));
