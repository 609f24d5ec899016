// Runs Gloss with the given arguments, and saves the bytecode of the functions that it used.
import { BYTECODE, launch } from "../bin/launch.js";
import { replaceFile } from "./replace-file.js";

const bytecode = launch();
process.on("exit", () => replaceFile(BYTECODE, bytecode()));
