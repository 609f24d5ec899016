import { FileSurvey } from "../../check/file-survey.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { digestData } from "../data-digest.js";
import { forwardersOf } from "./stand-ins.js";

/** The digest of each answer, by the method's name and its arguments as JSON. */
export type SurveyAnswers = Record<string, string>;

type Methods = Readonly<Record<string, (...args: readonly unknown[]) => unknown>>;

const forwarderOfSurvey = forwardersOf(FileSurvey.prototype);

/**
 * One survey for all of a file's `def`s. A question with a node among its arguments is about the `def` that asks it.
 * Any other is about the whole file, so it is recorded.
 */
export class SharedSurvey {
  private readonly survey: Methods;

  constructor(file: ParsedFile) {
    this.survey = new FileSurvey(file) as unknown as Methods;
  }

  recordingInto(answers: SurveyAnswers): FileSurvey {
    return forwarderOfSurvey((method, args) => {
      const value = this.survey[method]?.(...args);
      if (args.every((arg) => typeof arg !== "object")) answers[JSON.stringify([method, ...args])] = digestData(value);
      return value;
    });
  }

  stillGives(answers: SurveyAnswers): boolean {
    return Object.entries(answers).every(([question, digest]) => {
      const [method, ...args] = JSON.parse(question) as [string, ...unknown[]];
      return digestData(this.survey[method]?.(...args)) === digest;
    });
  }
}
