import type { Location } from "vscode-languageserver";
import type { MethodInfo } from "../../declarations/environment.js";
import type { Project } from "../../project/project.js";
import { DefNode } from "../../ruby/nodes.js";
import { pathTo } from "../../ruby/walk.js";
import type { Place } from "../../source/span.js";
import { constantDeclaration, type Entity } from "../names/entity.js";
import { Family } from "../names/family.js";
import { occurrenceAt } from "../names/index.js";
import { filesMentioning } from "../names/search.js";
import { declaredBy } from "../names/signature-names.js";
import type { Request } from "../request.js";

export function definition({ project, path, positions }: Request, offset: number): Location[] {
  const occurrence = occurrenceAt(project, path, offset);
  const places = occurrence ? placesOf(project, path, occurrence.entity) : [];
  return distinct(places.filter((place) => place !== undefined)).map((place) => positions.location(place));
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
      return [entity.value.place];
    case "constant":
      return [constantDeclaration(project.world().environment, entity.name)?.place];
    case "method":
      return entity.methods.flatMap((each) => [defPlace(project, each), each.place, ...signaturePlaces(project, each)]);
  }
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
