import type { Location } from "vscode-languageserver";
import type { MethodInfo, ValueInfo } from "../../resolve/environment.js";
import type { Project } from "../../engine/project.js";
import { DefNode } from "../../frontend/ruby/nodes.js";
import { pathTo } from "../../frontend/ruby/walk.js";
import { lineStartAt } from "../../source/lines.js";
import { NOWHERE, type Place } from "../../source/span.js";
import { constantDeclaration, narrowTo, type Entity } from "../names/entity.js";
import { Family } from "../names/family.js";
import { occurrenceAt } from "../names/index.js";
import { filesMentioning } from "../names/search.js";
import { declaredBy } from "../names/signature-names.js";
import { touches, type Request } from "../request.js";
import { despiteErrors } from "./repair.js";

export function definition(request: Request, offset: number): Location[] {
  const { project, path, positions } = request;
  const required = project.declarations(path)?.requires.find(({ span }) => touches(span, offset));
  const loaded = required && project.requiredFile(path, required);
  if (loaded !== undefined) return [positions.location({ file: loaded, span: NOWHERE })];
  const places = despiteErrors(request, offset, (unmend) => {
    const occurrence = occurrenceAt(project, path, offset);
    const found = occurrence && placesOf(project, path, occurrence.entity).filter((place) => place !== undefined);
    return found?.map(({ file, span }) => ({
      file,
      span: file === path ? { start: unmend(span.start), end: unmend(span.end) } : span,
    }));
  });
  return distinct(places ?? []).map((place) => positions.location(place));
}

export async function references(request: Request, offset: number, withDefinitions: boolean): Promise<Location[]> {
  const { project, path, positions } = request;
  const entity = occurrenceAt(project, path, offset)?.entity;
  if (!entity) return [];
  const files = await filesMentioning(request, entity);
  const family = new Family(project.world().environment);
  family.add(entity, path);
  const places = [...files].flatMap(([file, occurrences]) => {
    const found = occurrences.filter((each) => family.has(each.entity, file));
    const skipped = new Set(found.flatMap((each) => (each.isDefinition && !withDefinitions ? each.span.start : [])));
    const spans = found.map(({ span }) => span).filter(({ start }) => !skipped.has(start));
    return spans.sort((left, right) => left.start - right.start).map((span) => ({ file, span }));
  });
  return distinct(places).map((place) => positions.location(place));
}

/** Where two end together, one is the other with a prefix: `:name` and `name`, or `A::B` and `B`. */
function distinct(places: readonly Place[]): Place[] {
  return [...new Map(places.map((place) => [`${place.span.end} ${place.file}`, place])).values()];
}

function placesOf(project: Project, file: string, entity: Entity): (Place | undefined)[] {
  switch (entity.kind) {
    case "local":
      return [{ file, span: entity.declaration }];
    case "variable":
      return [variablePlace(project, entity.value)];
    case "constant":
      return [constantDeclaration(project.world().environment, entity.name)?.place];
    case "method":
      return entity.methods.flatMap((each) => [defPlace(project, each), each.place, ...signaturePlaces(project, each)]);
  }
}

/** One that a parameter declares is placed at its type, which follows its name. */
function variablePlace(project: Project, { name, place }: ValueInfo): Place | undefined {
  const text = place && project.text(place.file);
  if (!place || text === undefined) return place;
  const line = { start: lineStartAt(text, place.span.start), end: place.span.end };
  const span = narrowTo(text, line, name);
  return span === line ? place : { file: place.file, span };
}

function defPlace(project: Project, { definition }: MethodInfo): Place | undefined {
  const file = definition && project.parsed(definition.file);
  const node = file && pathTo(file.program, definition.offset + 1).findLast((each) => each instanceof DefNode);
  return node && { file: file.path, span: file.spanOf(node.nameLoc) };
}

/** A method of the project may be declared in an `.rbs` file as well. */
function signaturePlaces(project: Project, { owner, name, side }: MethodInfo): Place[] {
  const entries = project.signatureSets().flatMap((set) => (set.origin === "project" ? set.entries(owner) : []));
  return entries.flatMap(({ declaration, file }) =>
    ("members" in declaration ? declaration.members : [])
      .flatMap(declaredBy)
      .flatMap((member) => (member.name === name && member.side === side ? { file, span: member.span } : [])),
  );
}
