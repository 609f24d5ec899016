import { FileSurvey } from "../../check/file-survey.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { cached } from "../../source/maps.js";
import { digestData } from "../data-digest.js";
import { forwardersOf } from "./stand-ins.js";
import type { SurveyAnswers } from "./trace.js";

type Methods = Readonly<Record<string, (...args: readonly unknown[]) => unknown>>;

const forwarderOfSurvey = forwardersOf(FileSurvey.prototype);
const surveys = new WeakMap<ParsedFile, SharedSurvey>();

/**
 * One survey for all of a file's `def`s. A question with a node among its arguments is about the `def` that asks it.
 * Any other is about the whole file, so it is recorded.
 */
export class SharedSurvey {
  readonly unrecorded: FileSurvey;
  private readonly survey: Methods;

  private constructor(file: ParsedFile) {
    this.unrecorded = new FileSurvey(file);
    this.survey = this.unrecorded as unknown as Methods;
  }

  static of(file: ParsedFile): SharedSurvey {
    return surveys.get(file) ?? cached(surveys, file, () => new SharedSurvey(file));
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
