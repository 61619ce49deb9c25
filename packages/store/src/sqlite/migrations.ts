/** Format N is reached by running the first N of these. One that has been released never changes. */
export const SQLITE_MIGRATIONS: readonly string[] = [
  `create table beanery_format (version integer primary key, applied_at integer not null);

create table beanery_work (
  seq integer primary key,
  app text not null,
  id text not null,
  kind text not null,
  lane text not null,
  state text not null,
  priority integer not null,
  due_at integer not null,
  created_at integer not null,
  attempts integer not null default 0,
  node text,
  token integer,
  alone integer not null default 0,
  blamed integer not null default 0,
  key text,
  key_rule text,
  holds_key integer,
  entity text,
  grp text,
  error text,
  details text not null,
  payload blob not null
);
create unique index beanery_work_id on beanery_work (id, app);
create index beanery_work_due on beanery_work (kind, app, lane, state, priority, due_at);
create unique index beanery_work_key on beanery_work (key, kind, app, lane, holds_key) where key is not null;
create index beanery_work_entity on beanery_work (entity, app, id) where entity is not null;
create index beanery_work_group on beanery_work (grp, kind, app, lane) where grp is not null and state <> 'failed';
create index beanery_work_failed on beanery_work (kind, app, lane, state, id) where state = 'failed';
create index beanery_work_timers on beanery_work (kind, app, id) where kind = 'timer';
create index beanery_work_owned on beanery_work (kind, app, lane, id) where kind = 'timer';

create table beanery_removed_claims (
  node text not null,
  token integer not null,
  id text not null,
  primary key (node, token, id)
) without rowid;

create table beanery_entries (
  app text not null,
  kind text not null,
  name text not null,
  value text not null,
  node text,
  until integer,
  primary key (kind, app, name)
) without rowid;
create index beanery_entries_node on beanery_entries (node) where node is not null;
create index beanery_entries_until on beanery_entries (app, until) where until is not null;

create table beanery_nodes (
  id text primary key,
  app text not null,
  host text not null,
  pid integer not null,
  started_at integer not null,
  heartbeat_at integer not null,
  expires_at integer not null
) without rowid;

create table beanery_throughput (
  app text not null,
  minute integer not null,
  kind text not null,
  lane text not null,
  done integer not null,
  failed integer not null,
  primary key (app, minute, kind, lane)
) without rowid;

insert into beanery_format values (1, unixepoch() * 1000);`,

  `alter table beanery_nodes add column format integer not null default 1;
alter table beanery_work add column crashes integer not null default 0;
alter table beanery_work add column expires_at integer;

update beanery_work set expires_at = cast(ceil(details ->> 'expiresAt') as integer)
where kind <> 'timer' and details like '%"expiresAt":%' and json_valid(details);
create index beanery_work_expiring on beanery_work (app, expires_at) where due_at <= expires_at and state <> 'failed';

insert into beanery_format values (2, unixepoch() * 1000);`,
];
