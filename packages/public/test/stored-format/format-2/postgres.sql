do $$ begin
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
    perform pg_advisory_xact_lock(1111834958, _bucket);
  end loop;
end $$;

create function beanery.finish(_node text, _token bigint, _ids text[]) returns void
language plpgsql set enable_seqscan = off set enable_bitmapscan = off set jit = off
  set plan_cache_mode = force_generic_plan as $$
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
    raise 'the lease was lost' using errcode = 'BE001';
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
) returns setof beanery.work language plpgsql set enable_seqscan = off set enable_bitmapscan = off set jit = off
  set plan_cache_mode = force_generic_plan set enable_sort = off as $$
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

insert into beanery.format values (1, beanery.now());

alter table beanery.nodes add column format integer not null default 1;
alter table beanery.work add column crashes integer not null default 0, add column expires_at bigint;

-- Text is searched, since jsonb refuses a NUL in a property, and a damaged row must not stop the migration.
update beanery.work
set expires_at = ceil(substring(
  regexp_replace(details, $re$"properties":\{("([^"\\]|\\.)*"|[^"}])*\}$re$, '')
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
    if _whole then perform pg_advisory_xact_lock(1111834959, _key);
    else perform pg_advisory_xact_lock_shared(1111834959, _key);
    end if;
  end loop;
  for _key in select distinct hashtext(name) & 4095 from unnest(_names) as name order by 1 loop
    perform pg_advisory_xact_lock(1111834960, _key);
  end loop;
  if exists (select from beanery.nodes where format = 1) then
    for _key in
      select hashtext(name) & 1023 from unnest(_names) as name
      union select generate_series(0, 1023) where cardinality(_whole_scopes) > 0 order by 1
    loop
      perform pg_advisory_xact_lock_shared(1111834958, _key);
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
) returns setof beanery.work language plpgsql set enable_seqscan = off set enable_bitmapscan = off set jit = off
  set plan_cache_mode = force_generic_plan set enable_sort = off as $$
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
language plpgsql set enable_seqscan = off set enable_bitmapscan = off set jit = off
  set plan_cache_mode = force_generic_plan set enable_sort = off as $$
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

insert into beanery.format values (2, beanery.now());

insert into beanery.entries (app, kind, name, value, node, until) values
  ('app', 'paused-lane', 'queue:paused', '{}', NULL, NULL),
  ('app', 'paused-lane', 'reply:01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '{}', NULL, NULL),
  ('app', 'requester', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '{}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'schedule-revision', 'current', '{"revision":"01a2aa7e-e9d5-7283-8755-27c74149f0d1"}', NULL, NULL),
  ('app', 'schedule-revision', 'used 01a2aa7e-e966-73a9-a9d1-b07465b09a23', '{}', NULL, '1704070800000'),
  ('app', 'schedule-revision', 'used 01a2aa7e-e9aa-75fa-8d88-636322a36c7c', '{}', NULL, '1704070800000'),
  ('app', 'schedule-revision', 'used none', '{}', NULL, '1704070800000'),
  ('app', 'schedules', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '{"lanes":["Reports @Schedule report#0","Reports @Schedule report#1","Reports @Schedule sweep#0"],"positions":[0,1,0]}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'slot:lane:queue:slow', '01a2aa7e-ea12-7270-9853-970854cdef0d', '{}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'slot:stateful:Seat', '01a2aa7e-f9b4-720f-915d-68a47148e80c', '{}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'subscribers', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '{"lanes":["orders/audit","orders/customs%2F%25","orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1"]}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'topic:orders', 'orders/audit', '{"selector":{"region":"fr"}}', NULL, NULL),
  ('app', 'topic:orders', 'orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '{}', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL),
  ('app', 'topic:orders', 'orders/customs%2F%25', '{"selector":{"region":["uk","ch"]}}', NULL, NULL),
  ('bridged', 'inbox:queue', 'imports', '{}', '01a2aa7e-e67a-70cd-93de-48886eccd6f3', NULL),
  ('bridged', 'inbox:subscription', 'prices/watch', '{}', '01a2aa7e-e67a-70cd-93de-48886eccd6f3', NULL),
  ('bridged', 'paused-lane', 'outbox:broker', '{}', NULL, NULL),
  ('bridged', 'paused-lane', 'queue:imports', '{}', NULL, NULL),
  ('bridged', 'paused-lane', 'subscription:prices/watch', '{}', NULL, NULL),
  ('bridged', 'schedule-revision', 'current', '{"revision":"01a2aa7e-e6fc-755b-8538-20cb14744c18"}', NULL, NULL),
  ('bridged', 'schedule-revision', 'used 01a2aa7e-e4d8-75e4-9293-5bd1fb488733', '{}', NULL, '1704070800000'),
  ('bridged', 'schedule-revision', 'used none', '{}', NULL, '1704070800000'),
  ('bridged', 'seen:queue', 'bytes@imports', '{}', NULL, '1704153600000'),
  ('bridged', 'seen:queue', 'json@imports', '{}', NULL, '1704153600000'),
  ('bridged', 'seen:subscription', 'price@prices/watch', '{}', NULL, '1704153600000'),
  ('bridged', 'subscribers', '01a2aa7e-e67a-70cd-93de-48886eccd6f3', '{"lanes":["prices/watch"]}', '01a2aa7e-e67a-70cd-93de-48886eccd6f3', NULL),
  ('bridged', 'topic:prices', 'prices/watch', '{}', NULL, NULL);

insert into beanery.nodes (id, app, host, pid, started_at, heartbeat_at, expires_at, format) values
  ('01a2aa7e-e67a-70cd-93de-48886eccd6f3', 'bridged', 'host', '1', '0', '0', '0', '2'),
  ('01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'app', 'host', '1', '0', '0', '0', '2');

insert into beanery.removed_claims (node, token, id) values
  ('01a2aa7e-e884-73be-b9cc-ce10e581bfa1', '37', '01a2aa7e-f9f4-75cd-b6ad-dc77956f2db9');

insert into beanery.throughput (app, minute, kind, lane, done, failed) values
  ('app', '1704067200000', 'queue', 'doomed', '0', '1'),
  ('app', '1704067200000', 'queue', 'flaky', '0', '1'),
  ('app', '1704067200000', 'queue', 'questions', '1', '0'),
  ('app', '1704067200000', 'subscription', 'orders/audit', '0', '1'),
  ('app', '1704067200000', 'timer', 'Reminders', '1', '2');

insert into beanery.work (seq, due_at, created_at, token, priority, attempts, alone, blamed, holds_key, app, id, kind, lane, state, node, key, key_rule, entity, grp, error, details, payload, crashes, expires_at) values
  ('1', '1704067200000', '1704067200000', NULL, '4', '2', '0', '0', NULL, 'app', '01a2aa7e-cd32-717a-81ba-870af179e3b4', 'timer', 'Crashed', 'suspect', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704067200000}', E'\\x5b2273757370656374225d', '2', NULL),
  ('10', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a2aa7e-e84f-7029-8abb-a9ac1245885b', 'outbox', 'broker', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"to":{"kind":"unsubscribe","name":"bridged/news/retired"}}', E'\\x', '0', NULL),
  ('11', '1704085200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-e9a7-7177-afb7-35e0209c5b75', 'timer', 'Reports @Schedule report#0', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704085200000,"schedule":{"hour":6,"timezone":"Europe/Berlin"},"fingerprint":"naX8aMbGr03nGZE2H5yont2m3I3aJGfSwlbA1qX_EvM"}', E'\\x5b226d6f726e696e67225d', '0', NULL),
  ('12', '1704092400000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-e9aa-75fa-8d88-58cdbaa0d097', 'timer', 'Reports @Schedule report#1', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704092400000,"schedule":{"cron":"0 7,19 * * *","timezone":"UTC"},"missed":"all","retry":{"attempts":2,"delay":3600000},"fingerprint":"DDeJk1G8VP0OUP3Qeh0FK7xatXMSEVwcsqG2mNiTcnM"}', E'\\x5b2263726f6e225d', '0', NULL),
  ('13', '1704121200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-e9aa-75fa-8d88-5e201f1dfcaf', 'timer', 'Reports @Schedule sweep#0', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704121200000,"interval":54000000,"fingerprint":"oaJ_sKAqhGouhrQjTgYZ7BSXWqcMf1xaB1SGQF0Wq90"}', E'\\x2d31', '0', NULL),
  ('14', '1704099600000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f244-707b-ad4d-8ee150b589b1', 'timer', 'Reminders', 'ready', NULL, 'values', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704099600000}', E'\\x5b7b2274657874223a312c226e756d62657273223a322c22666c616773223a352c22626967223a392c2264617465223a31302c226d6170223a31312c227061747465726e223a31362c2275726c223a31372c22627566666572223a31382c226279746573223a32312c22666c6f617473223a32332c22726177223a32352c2270726f746f223a32367d2c22c39c6ec3af205c2271756f7465645c2220275c5c205c753030303020f09f8db5222c5b332c2d362c342c2d332c2d345d2c302c312e352c5b362c372c382c2d315d2c747275652c66616c73652c6e756c6c2c5b22426967496e74222c2231313830353931363230373137343131333033343234225d2c5b2244617465222c22313939392d31322d33315432333a35393a35392e3939395a225d2c5b224d6170222c31322c31335d2c312c5b22536574222c31342c31355d2c2261222c5b22426967496e74222c2232225d2c5b22526567457870222c22612b222c226769225d2c5b2255524c222c2268747470733a2f2f6578616d706c652e636f6d2f613f623d63225d2c5b22427566666572222c31395d2c5b32305d2c224150383d222c5b2255696e74384172726179222c32325d2c5b224172726179427566666572222c2241514944225d2c5b22466c6f617436344172726179222c32345d2c5b224172726179427566666572222c2241414141414141413444383d225d2c5b224172726179427566666572222c2242413d3d225d2c5b22456e7472696573222c32375d2c5b32385d2c5b32392c31325d2c225f5f70726f746f5f5f225d', '0', NULL),
  ('15', '1704070800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f289-7629-99de-aa276cd85b80', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704070800000}', E'\\x2d31', '0', NULL),
  ('16', '1704103200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f299-749f-b2f1-91e66a4f342f', 'timer', 'Reminders', 'ready', NULL, 'interval', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704103200000,"interval":36000000,"remaining":2,"last":{"at":1704067200000,"outcome":"succeeded"}}', E'\\x5b22696e74657276616c225d', '0', NULL),
  ('17', '1704070800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f2da-77a8-a2bc-e82086835cdf', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704070800000,"interval":10800000,"missed":"skip","remaining":1}', E'\\x5b22736b697070696e67225d', '0', NULL),
  ('18', '1704114000000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f300-7489-a50e-d51529a625cf', 'timer', 'Reminders', 'ready', NULL, 'calendar', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704114000000,"schedule":{"hour":"6, 8","timezone":"America/New_York","start":"2024-01-01T12:00:00.000Z","end":"2024-01-02T04:59:59.999Z"}}', E'\\x5b2263616c656e646172225d', '0', NULL),
  ('19', '1704119400000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f364-70c0-9fdc-7731c1b10465', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704119400000,"schedule":{"cron":"30 14 * * MON","timezone":"UTC"}}', E'\\x5b227765656b6c79225d', '0', NULL),
  ('2', '1704067200000', '1704067200000', NULL, '4', '2', '0', '0', NULL, 'app', '01a2aa7e-cd51-77ba-87b9-db7de6016808', 'queue', 'crashed', 'suspect', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2273757370656374225d', '2', NULL),
  ('20', '8640000000000000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f371-736a-93ad-5ac05b4e9187', 'timer', 'Reminders', 'ready', NULL, 'never', 'replace', NULL, NULL, NULL, '{"scheduledAt":8640000000000000,"schedule":{"dayOfMonth":30,"month":2,"timezone":"UTC"}}', E'\\x5b226e65766572225d', '0', NULL),
  ('21', '1704124800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f3c2-7384-ba2c-967fe4076daf', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, 'order-17', NULL, NULL, '{"scheduledAt":1704124800000}', E'\\x5b22656e74697479225d', '0', NULL),
  ('22', '1704070640059', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f3db-779d-945b-3d77d45fac91', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, 'retrying on purpose', '{"scheduledAt":1704067200000,"retry":{"attempts":2,"delay":3600000}}', E'\\x5b227265747279696e67225d', '0', NULL),
  ('23', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f3ef-71ef-93c0-a10b0b8b8179', 'timer', 'Reminders', 'failed', NULL, 'failed', 'replace', NULL, NULL, 'failed on purpose', '{"scheduledAt":1704067200000,"retry":{"attempts":1}}', E'\\x5b226661696c6564225d', '0', NULL),
  ('24', '1704074400000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f473-714b-aecd-2a5aa3d2fd6e', 'timer', 'Reminders', 'paused', NULL, 'paused', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704074400000}', E'\\x5b22706175736564225d', '0', NULL),
  ('25', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f5bb-755a-89f0-d9dc395cfd41', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"text":"a","number":1.5,"flag":true},"correlationId":"c-1"}', E'\\x5b7b2274657874223a312c226e756d62657273223a322c22666c616773223a352c22626967223a392c2264617465223a31302c226d6170223a31312c227061747465726e223a31362c2275726c223a31372c22627566666572223a31382c226279746573223a32312c22666c6f617473223a32332c22726177223a32352c2270726f746f223a32367d2c22c39c6ec3af205c2271756f7465645c2220275c5c205c753030303020f09f8db5222c5b332c2d362c342c2d332c2d345d2c302c312e352c5b362c372c382c2d315d2c747275652c66616c73652c6e756c6c2c5b22426967496e74222c2231313830353931363230373137343131333033343234225d2c5b2244617465222c22313939392d31322d33315432333a35393a35392e3939395a225d2c5b224d6170222c31322c31335d2c312c5b22536574222c31342c31355d2c2261222c5b22426967496e74222c2232225d2c5b22526567457870222c22612b222c226769225d2c5b2255524c222c2268747470733a2f2f6578616d706c652e636f6d2f613f623d63225d2c5b22427566666572222c31395d2c5b32305d2c224150383d222c5b2255696e74384172726179222c32325d2c5b224172726179427566666572222c2241514944225d2c5b22466c6f617436344172726179222c32345d2c5b224172726179427566666572222c2241414141414141413444383d225d2c5b224172726179427566666572222c2242413d3d225d2c5b22456e7472696573222c32375d2c5b32385d2c5b32392c31325d2c225f5f70726f746f5f5f225d', '0', NULL),
  ('26', '1704067200000', '1704067200000', NULL, '0', '0', '0', '0', NULL, 'app', '01a2aa7e-f5d5-738f-adb4-fb27d8388f6a', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b226c6f77225d', '0', NULL),
  ('27', '1704067200000', '1704067200000', NULL, '9', '0', '0', '0', NULL, 'app', '01a2aa7e-f5e6-7103-8238-df12fdcbb9dc', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b22757267656e74225d', '0', NULL),
  ('28', '1704106800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f5ff-704b-b819-0bdc751015bf', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2264656c61796564225d', '0', NULL),
  ('29', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a2aa7e-f60e-7606-98f7-8505b8dc76c9', 'queue', 'mail', 'ready', NULL, 'once', 'keep', NULL, NULL, NULL, '{}', E'\\x5b226f6e6c79206f6e6365225d', '0', NULL),
  ('3', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'json@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, 'g', NULL, '{"contentType":"application/json","correlationId":"c-4","properties":{"region":"uk"},"trace":{"traceparent":"00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"},"id":"json"}', E'\\x7b227365617473223a337d', '0', NULL),
  ('30', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f625-77a7-a3a4-3801e8e3cbab', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704070800000}', E'\\x5b2265787069726564225d', '0', '1704070800000'),
  ('31', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f634-7258-b8a7-a96c03167af1', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704099600000}', E'\\x5b22616c697665225d', '0', '1704099600000'),
  ('32', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f642-70de-a78a-455e7043f8c4', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"correlationId":"c-2","replyTo":"answers"}', E'\\x5b2261736b696e67225d', '0', NULL),
  ('34', '1704070628118', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f655-700a-bd5e-b4997ae6958e', 'queue', 'flaky', 'ready', NULL, NULL, NULL, NULL, 'g', 'first on purpose', '{}', E'\\x5b226669727374225d', '0', NULL),
  ('35', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f663-747e-8209-9f7e7d0fda2d', 'queue', 'answers', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"inReplyTo":"01a2aa7e-f64d-7333-91ca-1e8b7526754f","correlationId":"c-3"}', E'\\x5b22616e73776572225d', '0', NULL),
  ('36', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f694-76ea-ace9-0ab734e1da3a', 'queue', 'flaky', 'blocked', NULL, NULL, NULL, NULL, 'g', NULL, '{}', E'\\x5b227365636f6e64225d', '0', NULL),
  ('37', '1704067200000', '1704067200000', NULL, '9', '0', '0', '0', NULL, 'app', '01a2aa7e-f6f3-73ef-9631-38ceb0376bca', 'queue', 'flaky', 'blocked', NULL, NULL, NULL, NULL, 'g', NULL, '{}', E'\\x5b227468697264225d', '0', NULL),
  ('38', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f743-76cb-8dbf-85b8c56be366', 'queue', 'doomed', 'failed', NULL, NULL, NULL, NULL, NULL, 'dead on purpose', '{"properties":{"text":"a","number":1.5,"flag":true}}', E'\\x5b2264656164225d', '0', NULL),
  ('39', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f757-764f-95fe-b4fc627d74c3@orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'subscription', 'orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"uk"},"id":"01a2aa7e-f757-764f-95fe-b4fc627d74c3"}', E'\\x5b226261636b6c6f67225d', '0', NULL),
  ('4', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a2aa7e-e7c5-73ec-81a3-c51b6a3ac9ae@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"text/plain","contentEncoding":"gzip","id":"01a2aa7e-e7c5-73ec-81a3-c51b6a3ac9ae"}', E'\\x1f8b08000000000000032b484cce4e4d010010b4f62106000000', '0', NULL),
  ('40', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f757-764f-95fe-b4fc627d74c3@orders/customs%2F%25', 'subscription', 'orders/customs%2F%25', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"uk"},"id":"01a2aa7e-f757-764f-95fe-b4fc627d74c3"}', E'\\x5b226261636b6c6f67225d', '0', NULL),
  ('41', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f79d-77b0-8ca2-078dfada3a23@orders/audit', 'subscription', 'orders/audit', 'failed', NULL, NULL, NULL, NULL, NULL, 'dead on purpose', '{"properties":{"region":"fr"},"id":"01a2aa7e-f79d-77b0-8ca2-078dfada3a23"}', E'\\x5b2264656164225d', '0', NULL),
  ('42', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f79d-77b0-8ca2-078dfada3a23@orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'subscription', 'orders/cache/01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"fr"},"id":"01a2aa7e-f79d-77b0-8ca2-078dfada3a23"}', E'\\x5b2264656164225d', '0', NULL),
  ('43', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-f97b-757c-88c5-f8b64ab5c49a', 'queue', 'paused', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2268656c64206261636b225d', '0', NULL),
  ('44', '1704067200000', '1704067200000', '36', '4', '1', '0', '0', NULL, 'app', '01a2aa7e-f9e6-754b-aa2f-1771c192c70c', 'timer', 'Reminders', 'claimed', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704067200000}', E'\\x5b22636c61696d6564225d', '0', NULL),
  ('46', '1704067200000', '1704067200000', '38', '4', '1', '0', '0', NULL, 'app', '01a2aa7e-fa0a-74f0-909f-a063c480e855', 'queue', 'slow', 'claimed', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b22636c61696d6564225d', '0', NULL),
  ('48', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a2aa7e-fc73-7468-91ee-d2e0596a9b29', 'reply', '01a2aa7e-e884-73be-b9cc-ce10e581bfa1', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"inReplyTo":"01a2aa7e-fc31-726e-818f-5e4efd9a1cf1","correlationId":"01a2aa7e-fc31-726e-818f-5e4efd9a1cf1"}', E'\\x5b22616e73776572225d', '0', NULL),
  ('5', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'bytes@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"application/octet-stream","id":"bytes"}', E'\\x00ff', '0', NULL),
  ('6', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'price@prices/watch', 'subscription', 'prices/watch', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"application/json","id":"price"}', E'\\x3132', '0', NULL),
  ('7', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'bridged', '01a2aa7e-e840-76ad-bad8-cd1e6475ebe0', 'outbox', 'broker', 'ready', NULL, '["queue","exports","k"]', 'keep', NULL, '["queue","exports","g"]', NULL, '{"properties":{"region":"ch"},"contentType":"application/json","to":{"kind":"queue","name":"exports","group":"g","key":"k"}}', E'\\x7b227365617473223a347d', '0', NULL),
  ('8', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a2aa7e-e848-7499-ad8c-2ab2e445d4fc', 'outbox', 'broker', 'blocked', NULL, NULL, NULL, NULL, '["queue","exports","g"]', NULL, '{"correlationId":"c-5","replyTo":"receipts","contentType":"application/octet-stream","to":{"kind":"queue","name":"exports","group":"g"}}', E'\\x00ff', '0', NULL),
  ('9', '1704067200000', '1704067200000', NULL, '7', '0', '0', '0', NULL, 'bridged', '01a2aa7e-e84d-75e0-9710-ca5ff0755e82', 'outbox', 'broker', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704099600000,"contentType":"text/plain","to":{"kind":"topic","name":"news"}}', E'\\x686561646c696e65', '0', '1704099600000');

select setval('beanery.work_seq', 48);
