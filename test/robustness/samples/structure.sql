-- A dump; it mixes three dialects.
CREATE TYPE public.mood AS ENUM ('calm', 'it''s wild');
CREATE FUNCTION touch() RETURNS trigger AS $body$ BEGIN RETURN NEW; END; $body$;
CREATE TABLE public.shelves (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    label character varying(40) DEFAULT 'a\'::text NOT NULL,
    width numeric(8,2),
    tags text[],
    mood public.mood,
    CONSTRAINT wide CHECK ((width > (0)::numeric))
);
CREATE TABLE IF NOT EXISTS "cases" ("depth" integer PRIMARY KEY) INHERITS (public.shelves);
/*!40101 SET NAMES utf8 */;
CREATE TABLE `books` (
  `id` bigint NOT NULL,
  `title` varchar(255) NOT NULL COMMENT 'the author\'s',
  `read` tinyint(1) DEFAULT NULL,
  PRIMARY KEY (`id`),
  KEY `by_title` (`title`)
) ENGINE=InnoDB;
ALTER TABLE ONLY public.shelves ADD CONSTRAINT shelves_pkey PRIMARY KEY (id);
