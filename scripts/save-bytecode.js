// Runs Gloss with the given arguments, and saves the bytecode of the functions that it used.
import v8 from "node:v8";
import { BYTECODE, launch } from "../bin/launch.js";
import { replaceFile } from "./replace-file.js";

// Bytecode is accepted only under the flags that it was saved with, and Gloss loads it before setting its own.
v8.setFlagsFromString = () => {};
const bytecode = launch();
process.on("exit", () => replaceFile(BYTECODE, bytecode()));
