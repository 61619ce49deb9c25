/** The SQLSTATE with which `beanery.finish` refuses a claim that is no longer held. */
export const FENCE_FAILED = 'BE001';

/** The first key of every advisory lock that Beanery takes is this or one of the next two. */
export const LOCK_SPACE = 0x4245414e;

/** A queue's statistics are always out of date, so the planner is left no choice but the index. */
const BY_INDEX = `set enable_seqscan = off set enable_bitmapscan = off set jit = off
  set plan_cache_mode = force_generic_plan`;

/**
 * Format N is reached by running the first N of these. One that has been released never changes.
 * The busiest statements are functions: their plans are kept, also behind a pooler that has no prepared statements.
 */
export const POSTGRES_MIGRATIONS: readonly string[] = [
  `do $$ begin
  if to_regnamespace('beanery') is null then create schema beanery; end if;
end $$;

create table beanery.format (version integer primary key, applied_at bigint not null);

create sequence beanery.work_seq;
create table beanery.work (
  seq bigint not null default nextval('beanery.work_seq'),
  due_at bigint not null,
  created_at bigint not null,
  token bigint,
  priority integer not null,
  attempts integer not null default 0,
  alone integer not null default 0,
  blamed integer not null default 0,
  holds_key integer,
  app text collate "C" not null,
  id text collate "C" not null,
  kind text collate "C" not null,
  lane text collate "C" not null,
  state text collate "C" not null,
  node text collate "C",
  key text collate "C",
  key_rule text,
  entity text collate "C",
  grp text collate "C",
  error text,
  details text not null,
  payload bytea not null,
  primary key (id, app)
) with (autovacuum_vacuum_scale_factor = 0.02, autovacuum_vacuum_threshold = 1000, autovacuum_vacuum_cost_limit = 2000);
create index work_due on beanery.work (kind, app, lane, state, priority, due_at, seq);
create unique index work_key on beanery.work (key, kind, app, lane, holds_key) where key is not null;
create index work_entity on beanery.work (entity, app, id) where entity is not null;
create index work_group on beanery.work (grp, kind, app, lane, seq) where grp is not null and state <> 'failed';
create index work_failed on beanery.work (kind, app, lane, id) where state = 'failed';
create index work_timers on beanery.work (app, id) where kind = 'timer';
create index work_owned on beanery.work (lane, app, id) where kind = 'timer';

create table beanery.removed_claims (
  node text collate "C" not null,
  token bigint not null,
  id text collate "C" not null,
  primary key (node, token, id)
);

create table beanery.entries (
  app text collate "C" not null,
  kind text collate "C" not null,
  name text collate "C" not null,
  value text not null,
  node text collate "C",
  until bigint,
  primary key (kind, app, name)
);
create index entries_node on beanery.entries (node) where node is not null;
create index entries_until on beanery.entries (app, until) where until is not null;

create table beanery.nodes (
  id text collate "C" primary key,
  app text collate "C" not null,
  host text not null,
  pid integer not null,
  started_at bigint not null,
  heartbeat_at bigint not null,
  expires_at bigint not null
);

create table beanery.throughput (
  app text collate "C" not null,
  minute bigint not null,
  kind text collate "C" not null,
  lane text collate "C" not null,
  done bigint not null,
  failed bigint not null,
  primary key (app, minute, kind, lane)
);

create function beanery.now() returns bigint language sql
  as 'select floor(extract(epoch from clock_timestamp()) * 1000)::bigint';

-- Names share 1024 locks, so that a large commit cannot fill the server's lock table.
create function beanery.lock(_names text[]) returns void language plpgsql as $$
declare
  _bucket integer;
begin
  for _bucket in select distinct hashtext(name) & 1023 from unnest(_names) as name order by 1 loop
    perform pg_advisory_xact_lock(${LOCK_SPACE}, _bucket);
  end loop;
end $$;

create function beanery.finish(_node text, _token bigint, _ids text[]) returns void
language plpgsql ${BY_INDEX} as $$
declare
  _finished integer;
  _removed integer;
begin
  delete from beanery.work where id = any (_ids) and node = _node and token = _token;
  get diagnostics _finished = row_count;
  if _finished = cardinality(_ids) then return; end if;
  delete from beanery.removed_claims where node = _node and token = _token and id = any (_ids);
  get diagnostics _removed = row_count;
  if _finished + _removed < cardinality(_ids) then
    raise 'the lease was lost' using errcode = '${FENCE_FAILED}';
  end if;
end $$;

-- Each element of _works points at its payload in _payloads, which travels as bytes.
create function beanery.add(_app text, _now bigint, _works jsonb, _payloads bytea) returns void
language plpgsql set plan_cache_mode = force_generic_plan as $$
begin
  insert into beanery.work
    (app, id, kind, lane, state, priority, due_at, created_at, key, key_rule, holds_key, entity, grp, details, payload)
  select _app, w ->> 0, w ->> 1, w ->> 2, case when w ->> 8 is null then 'ready' else 'blocked' end,
    (w -> 3)::integer, (w -> 4)::bigint, _now, w ->> 5, w ->> 6, case when w ->> 5 is not null then 1 end,
    w ->> 7, w ->> 8, w ->> 9, substring(_payloads from (w -> 10)::integer for (w -> 11)::integer)
  from jsonb_array_elements(_works) as w
  on conflict do nothing;
end $$;

create function beanery.claim(
  _app text, _kind text, _lane text, _state text, _node text, _token bigint, _now bigint, _limit integer, _alone integer
) returns setof beanery.work language plpgsql ${BY_INDEX} set enable_sort = off as $$
declare
  _priority integer := 2147483647;
  _claimed integer;
begin
  -- Whoever evicts this node has to wait for this claim, and so cannot miss it.
  perform from beanery.nodes where id = _node for key share;
  if not found then return; end if;
  while _limit > 0 loop
    select priority into _priority from beanery.work
    where kind = _kind and app = _app and lane = _lane and state = _state and priority < _priority
    order by priority desc limit 1;
    exit when not found;
    return query
      update beanery.work
      set state = 'claimed', node = _node, token = _token, alone = _alone, attempts = attempts + 1,
        holds_key = case when key_rule = 'replace' then holds_key end
      where ctid = any (array(
        select ctid from beanery.work
        where kind = _kind and app = _app and lane = _lane and state = _state and priority = _priority and due_at <= _now
        order by due_at, seq limit _limit for update skip locked))
      returning *;
    get diagnostics _claimed = row_count;
    _limit := _limit - _claimed;
  end loop;
end $$;

insert into beanery.format values (1, beanery.now());`,

  // Nodes of format 1 go on working meanwhile, so the functions that they call stay as they are.
  `alter table beanery.nodes add column format integer not null default 1;
alter table beanery.work add column crashes integer not null default 0, add column expires_at bigint;

-- Text is searched, since jsonb refuses a NUL in a property, and a damaged row must not stop the migration.
update beanery.work
set expires_at = ceil(substring(
  regexp_replace(details, $re$"properties":\\{("([^"\\\\]|\\\\.)*"|[^"}])*\\}$re$, '')
  from $re$[{,]"expiresAt":([0-9]{1,16}([.][0-9]+)?)[,}]$re$)::numeric)
where kind <> 'timer' and details like '%"expiresAt":%';
create index work_expiring on beanery.work (app, expires_at) where due_at <= expires_at and state <> 'failed';

-- Format 1 could leave a group with no head, after a commit at a raised isolation level.
update beanery.work set state = 'ready'
where state = 'blocked' and (id, app) in (
  select distinct on (grp, kind, app, lane) id, app from beanery.work
  where grp is not null and state <> 'failed' order by grp, kind, app, lane, seq);

-- A name is locked within its scope, and a whole scope stands for very many names. Each sort shares 4096 locks, so that
-- the server's lock table cannot fill. While nodes of format 1 run, sharing their locks keeps them out too.
-- True if the transaction will see what the last holder committed.
create function beanery.lock_scoped(_whole_scopes text[], _scopes text[], _names text[]) returns boolean
language plpgsql set jit = off as $$
declare
  _key integer;
  _whole boolean;
begin
  for _key, _whole in
    select hashtext(scope) & 4095, bool_or(place <= cardinality(_whole_scopes))
    from unnest(_whole_scopes || _scopes) with ordinality as scopes (scope, place) group by 1 order by 1
  loop
    if _whole then perform pg_advisory_xact_lock(${LOCK_SPACE + 1}, _key);
    else perform pg_advisory_xact_lock_shared(${LOCK_SPACE + 1}, _key);
    end if;
  end loop;
  for _key in select distinct hashtext(name) & 4095 from unnest(_names) as name order by 1 loop
    perform pg_advisory_xact_lock(${LOCK_SPACE + 2}, _key);
  end loop;
  if exists (select from beanery.nodes where format = 1) then
    for _key in
      select hashtext(name) & 1023 from unnest(_names) as name
      union select generate_series(0, 1023) where cardinality(_whole_scopes) > 0 order by 1
    loop
      perform pg_advisory_xact_lock_shared(${LOCK_SPACE}, _key);
    end loop;
  end if;
  return current_setting('transaction_isolation') in ('read committed', 'read uncommitted');
end $$;

create function beanery.add_work(_app text, _now bigint, _works jsonb, _payloads bytea) returns void
language plpgsql set plan_cache_mode = force_generic_plan as $$
begin
  insert into beanery.work (
    app, id, kind, lane, state, priority, due_at, created_at, key, key_rule, holds_key, entity, grp, details, payload,
    expires_at)
  select _app, w ->> 0, w ->> 1, w ->> 2, case when w ->> 8 is null then 'ready' else 'blocked' end,
    (w -> 3)::integer, (w -> 4)::bigint, _now, w ->> 5, w ->> 6, case when w ->> 5 is not null then 1 end,
    w ->> 7, w ->> 8, w ->> 9, substring(_payloads from (w -> 10)::integer for (w -> 11)::integer), (w ->> 12)::bigint
  from jsonb_array_elements(_works) as w
  on conflict do nothing;
end $$;

-- As beanery.claim, but each priority is read from a given place on. Known work before that place is named exactly.
create function beanery.claim_from(
  _app text, _kind text, _lane text, _node text, _token bigint, _now bigint, _limit integer,
  _from_due bigint[], _from_seq bigint[], _known_priority integer[], _known_due bigint[], _known_seq bigint[]
) returns setof beanery.work language plpgsql ${BY_INDEX} set enable_sort = off as $$
declare
  _rows tid[] := '{}';
begin
  perform from beanery.nodes where id = _node for key share;
  if not found then return; end if;
  for _priority in reverse 9..0 loop
    if _priority = any (_known_priority) then
      _rows := _rows || array(
        select ready.place from unnest(_known_priority, _known_due, _known_seq) as known (priority, due_at, seq), lateral (
          select ctid as place from beanery.work
          where kind = _kind and app = _app and lane = _lane and state = 'ready' and priority = known.priority
            and due_at = known.due_at and seq = known.seq
          limit 1 for update skip locked) as ready
        where known.priority = _priority and known.due_at <= _now limit _limit - cardinality(_rows));
    end if;
    _rows := _rows || array(
      select ctid from beanery.work
      where kind = _kind and app = _app and lane = _lane and state = 'ready' and priority = _priority
        and (due_at, seq) >= (_from_due[_priority + 1], _from_seq[_priority + 1]) and due_at <= _now
      order by due_at, seq limit _limit - cardinality(_rows) for update skip locked);
    exit when cardinality(_rows) >= _limit;
  end loop;
  return query
    update beanery.work
    set state = 'claimed', node = _node, token = _token, alone = 0, attempts = attempts + 1,
      holds_key = case when key_rule = 'replace' then holds_key end
    where ctid = any (_rows)
    returning *;
end $$;

-- The first ready work of each priority from a given place on, and how many index entries were read to find it.
create function beanery.look_from(_app text, _kind text, _lane text, _from_due bigint[], _from_seq bigint[])
returns table (first_due bigint, first_seq bigint, walked bigint)
language plpgsql ${BY_INDEX} set enable_sort = off as $$
begin
  for _priority in 0..9 loop
    walked := pg_stat_get_xact_tuples_returned('beanery.work_due'::regclass);
    select due_at, seq into first_due, first_seq from beanery.work
    where kind = _kind and app = _app and lane = _lane and state = 'ready' and priority = _priority
      and (due_at, seq) >= (_from_due[_priority + 1], _from_seq[_priority + 1])
    order by due_at, seq limit 1;
    walked := pg_stat_get_xact_tuples_returned('beanery.work_due'::regclass) - walked;
    return next;
  end loop;
end $$;

insert into beanery.format values (2, beanery.now());`,
];
