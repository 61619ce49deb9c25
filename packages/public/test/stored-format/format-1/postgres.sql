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

insert into beanery.entries (app, kind, name, value, node, until) values
  ('app', 'paused-lane', 'queue:paused', '{}', NULL, NULL),
  ('app', 'paused-lane', 'reply:01a29980-ac0e-70b6-9cc7-ab64d1777f4b', '{}', NULL, NULL),
  ('app', 'requester', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', '{}', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL),
  ('app', 'schedule-revision', 'current', '{"revision":"01a29980-ac7d-75e3-b719-980e323f645e"}', NULL, NULL),
  ('app', 'schedule-revision', 'used none', '{}', NULL, '1704070800000'),
  ('app', 'schedules', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', '{"lanes":["Reports @Schedule report#0","Reports @Schedule report#1","Reports @Schedule sweep#0"]}', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL),
  ('app', 'slot:lane:queue:slow', '01a29980-ac98-732f-9952-eef3fefb027a', '{}', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL),
  ('app', 'slot:stateful:Seat', '01a29980-b542-725a-a227-2a8b5fa929ab', '{}', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL),
  ('app', 'topic:orders', 'orders/audit', '{"selector":{"region":"fr"}}', NULL, NULL),
  ('app', 'topic:orders', 'orders/cache/01a29980-ac0e-70b6-9cc7-ab64d1777f4b', '{}', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL),
  ('app', 'topic:orders', 'orders/customs%2F%25', '{"selector":{"region":["uk","ch"]}}', NULL, NULL),
  ('bridged', 'inbox:queue', 'imports', '{}', '01a29980-ab3c-7078-9cb8-717483b84f5a', NULL),
  ('bridged', 'inbox:subscription', 'prices/watch', '{}', '01a29980-ab3c-7078-9cb8-717483b84f5a', NULL),
  ('bridged', 'paused-lane', 'outbox:broker', '{}', NULL, NULL),
  ('bridged', 'paused-lane', 'queue:imports', '{}', NULL, NULL),
  ('bridged', 'paused-lane', 'subscription:prices/watch', '{}', NULL, NULL),
  ('bridged', 'seen:queue', 'bytes@imports', '{}', NULL, '1704153600000'),
  ('bridged', 'seen:queue', 'json@imports', '{}', NULL, '1704153600000'),
  ('bridged', 'seen:subscription', 'price@prices/watch', '{}', NULL, '1704153600000'),
  ('bridged', 'topic:prices', 'prices/watch', '{}', NULL, NULL);

insert into beanery.nodes (id, app, host, pid, started_at, heartbeat_at, expires_at) values
  ('01a29980-ab3c-7078-9cb8-717483b84f5a', 'bridged', 'host', '1', '0', '0', '0'),
  ('01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'app', 'host', '1', '0', '0', '0');

insert into beanery.removed_claims (node, token, id) values
  ('01a29980-ac0e-70b6-9cc7-ab64d1777f4b', '33', '01a29980-b547-76e5-b34d-f213a3ba5067');

insert into beanery.work (seq, due_at, created_at, token, priority, attempts, alone, blamed, holds_key, app, id, kind, lane, state, node, key, key_rule, entity, grp, error, details, payload) values
  ('1', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-a6e1-745a-9f6d-71f86438180c', 'timer', 'Crashed', 'suspect', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704067200000}', E'\\x5b2273757370656374225d'),
  ('10', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a29980-ac05-77b5-841f-3a9e3d585df2', 'outbox', 'broker', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"to":{"kind":"unsubscribe","name":"bridged/news/retired"}}', E'\\x'),
  ('11', '1704085200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-ac7d-75e3-b719-8ef563cf6e6b', 'timer', 'Reports @Schedule report#0', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704085200000,"schedule":{"hour":6,"timezone":"Europe/Berlin"},"fingerprint":"naX8aMbGr03nGZE2H5yont2m3I3aJGfSwlbA1qX_EvM"}', E'\\x5b226d6f726e696e67225d'),
  ('12', '1704092400000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-ac7d-75e3-b719-9370c35b58cf', 'timer', 'Reports @Schedule report#1', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704092400000,"schedule":{"cron":"0 7,19 * * *","timezone":"UTC"},"missed":"all","retry":{"attempts":2,"delay":3600000},"fingerprint":"DDeJk1G8VP0OUP3Qeh0FK7xatXMSEVwcsqG2mNiTcnM"}', E'\\x5b2263726f6e225d'),
  ('13', '1704121200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-ac7d-75e3-b719-94d7846aee38', 'timer', 'Reports @Schedule sweep#0', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704121200000,"interval":54000000,"fingerprint":"oaJ_sKAqhGouhrQjTgYZ7BSXWqcMf1xaB1SGQF0Wq90"}', E'\\x2d31'),
  ('14', '1704099600000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b466-75f8-8fb5-9883e17e8ba9', 'timer', 'Reminders', 'ready', NULL, 'values', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704099600000}', E'\\x5b7b2274657874223a312c226e756d62657273223a322c22666c616773223a352c22626967223a392c2264617465223a31302c226d6170223a31312c227061747465726e223a31362c2275726c223a31372c22627566666572223a31382c226279746573223a32312c22666c6f617473223a32332c22726177223a32352c2270726f746f223a32367d2c22c39c6ec3af205c2271756f7465645c2220275c5c205c753030303020f09f8db5222c5b332c2d362c342c2d332c2d345d2c302c312e352c5b362c372c382c2d315d2c747275652c66616c73652c6e756c6c2c5b22426967496e74222c2231313830353931363230373137343131333033343234225d2c5b2244617465222c22313939392d31322d33315432333a35393a35392e3939395a225d2c5b224d6170222c31322c31335d2c312c5b22536574222c31342c31355d2c2261222c5b22426967496e74222c2232225d2c5b22526567457870222c22612b222c226769225d2c5b2255524c222c2268747470733a2f2f6578616d706c652e636f6d2f613f623d63225d2c5b22427566666572222c31395d2c5b32305d2c224150383d222c5b2255696e74384172726179222c32325d2c5b224172726179427566666572222c2241514944225d2c5b22466c6f617436344172726179222c32345d2c5b224172726179427566666572222c2241414141414141413444383d225d2c5b224172726179427566666572222c2242413d3d225d2c5b22456e7472696573222c32375d2c5b32385d2c5b32392c31325d2c225f5f70726f746f5f5f225d'),
  ('15', '1704070800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b46a-742d-8f64-7af74b7bc1d5', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704070800000}', E'\\x2d31'),
  ('16', '1704103200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b46b-707f-ae1c-83de9b033f4a', 'timer', 'Reminders', 'ready', NULL, 'interval', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704103200000,"interval":36000000,"remaining":2,"last":{"at":1704067200000,"outcome":"succeeded"}}', E'\\x5b22696e74657276616c225d'),
  ('17', '1704070800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b470-7616-a3e1-1b667b29778d', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704070800000,"interval":10800000,"missed":"skip","remaining":1}', E'\\x5b22736b697070696e67225d'),
  ('18', '1704114000000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b47a-70eb-93f4-66cd723d43fa', 'timer', 'Reminders', 'ready', NULL, 'calendar', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704114000000,"schedule":{"hour":"6, 8","timezone":"America/New_York","start":"2024-01-01T12:00:00.000Z","end":"2024-01-02T04:59:59.999Z"}}', E'\\x5b2263616c656e646172225d'),
  ('19', '1704119400000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b483-741d-80dc-384718cc6675', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704119400000,"schedule":{"cron":"30 14 * * MON","timezone":"UTC"}}', E'\\x5b227765656b6c79225d'),
  ('2', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-a6e9-7127-88a0-3483c27acfe1', 'queue', 'crashed', 'suspect', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2273757370656374225d'),
  ('20', '8640000000000000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b484-7478-a938-71c9cc81558a', 'timer', 'Reminders', 'ready', NULL, 'never', 'replace', NULL, NULL, NULL, '{"scheduledAt":8640000000000000,"schedule":{"dayOfMonth":30,"month":2,"timezone":"UTC"}}', E'\\x5b226e65766572225d'),
  ('21', '1704124800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b487-702f-8d2e-3a64cc846c40', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, 'order-17', NULL, NULL, '{"scheduledAt":1704124800000}', E'\\x5b22656e74697479225d'),
  ('22', '1704070644994', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-b488-7188-bb8c-5b585220e01f', 'timer', 'Reminders', 'ready', NULL, NULL, NULL, NULL, NULL, 'retrying on purpose', '{"scheduledAt":1704067200000,"retry":{"attempts":2,"delay":3600000}}', E'\\x5b227265747279696e67225d'),
  ('23', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-b489-730c-9eef-71a469ce454a', 'timer', 'Reminders', 'failed', NULL, 'failed', 'replace', NULL, NULL, 'failed on purpose', '{"scheduledAt":1704067200000,"retry":{"attempts":1}}', E'\\x5b226661696c6564225d'),
  ('24', '1704074400000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b48f-72af-aa89-c0c791d8888b', 'timer', 'Reminders', 'paused', NULL, 'paused', 'replace', NULL, NULL, NULL, '{"scheduledAt":1704074400000}', E'\\x5b22706175736564225d'),
  ('25', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4d4-71cc-939d-af05204ede57', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"text":"a","number":1.5,"flag":true},"correlationId":"c-1"}', E'\\x5b7b2274657874223a312c226e756d62657273223a322c22666c616773223a352c22626967223a392c2264617465223a31302c226d6170223a31312c227061747465726e223a31362c2275726c223a31372c22627566666572223a31382c226279746573223a32312c22666c6f617473223a32332c22726177223a32352c2270726f746f223a32367d2c22c39c6ec3af205c2271756f7465645c2220275c5c205c753030303020f09f8db5222c5b332c2d362c342c2d332c2d345d2c302c312e352c5b362c372c382c2d315d2c747275652c66616c73652c6e756c6c2c5b22426967496e74222c2231313830353931363230373137343131333033343234225d2c5b2244617465222c22313939392d31322d33315432333a35393a35392e3939395a225d2c5b224d6170222c31322c31335d2c312c5b22536574222c31342c31355d2c2261222c5b22426967496e74222c2232225d2c5b22526567457870222c22612b222c226769225d2c5b2255524c222c2268747470733a2f2f6578616d706c652e636f6d2f613f623d63225d2c5b22427566666572222c31395d2c5b32305d2c224150383d222c5b2255696e74384172726179222c32325d2c5b224172726179427566666572222c2241514944225d2c5b22466c6f617436344172726179222c32345d2c5b224172726179427566666572222c2241414141414141413444383d225d2c5b224172726179427566666572222c2242413d3d225d2c5b22456e7472696573222c32375d2c5b32385d2c5b32392c31325d2c225f5f70726f746f5f5f225d'),
  ('26', '1704067200000', '1704067200000', NULL, '0', '0', '0', '0', NULL, 'app', '01a29980-b4d6-7299-9fdd-4d3bff6ffd9a', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b226c6f77225d'),
  ('27', '1704067200000', '1704067200000', NULL, '9', '0', '0', '0', NULL, 'app', '01a29980-b4d7-76dc-86bd-4ed5c2ff1784', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b22757267656e74225d'),
  ('28', '1704106800000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4d8-73ad-b895-e6c7c0e50b6d', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2264656c61796564225d'),
  ('29', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'app', '01a29980-b4d9-7428-b987-043b3b378111', 'queue', 'mail', 'ready', NULL, 'once', 'keep', NULL, NULL, NULL, '{}', E'\\x5b226f6e6c79206f6e6365225d'),
  ('3', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'json@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, 'g', NULL, '{"contentType":"application/json","correlationId":"c-4","properties":{"region":"uk"},"trace":{"traceparent":"00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01"},"id":"json"}', E'\\x7b227365617473223a337d'),
  ('30', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4dc-73a8-91c3-9a1edcd972af', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704070800000}', E'\\x5b2265787069726564225d'),
  ('31', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4dd-748e-baf5-e3a088931554', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704099600000}', E'\\x5b22616c697665225d'),
  ('32', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4dd-748e-baf5-e4641bf24043', 'queue', 'mail', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"correlationId":"c-2","replyTo":"answers"}', E'\\x5b2261736b696e67225d'),
  ('34', '1704070254914', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-b4e3-75fb-bf88-ec782fef6aa8', 'queue', 'flaky', 'ready', NULL, NULL, NULL, NULL, 'g', 'first on purpose', '{}', E'\\x5b226669727374225d'),
  ('35', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4e3-75fb-bf88-f3e22dc1cb3e', 'queue', 'answers', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"inReplyTo":"01a29980-b4e2-70dc-b770-b61222ced2f5","correlationId":"c-3"}', E'\\x5b22616e73776572225d'),
  ('36', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4e8-7590-bd19-77592e1ac3f1', 'queue', 'flaky', 'blocked', NULL, NULL, NULL, NULL, 'g', NULL, '{}', E'\\x5b227365636f6e64225d'),
  ('37', '1704067200000', '1704067200000', NULL, '9', '0', '0', '0', NULL, 'app', '01a29980-b4f0-72d9-bb28-dc601cebbd4e', 'queue', 'flaky', 'blocked', NULL, NULL, NULL, NULL, 'g', NULL, '{}', E'\\x5b227468697264225d'),
  ('38', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-b4f5-735b-84d4-b2778d68c1c3', 'queue', 'doomed', 'failed', NULL, NULL, NULL, NULL, NULL, 'dead on purpose', '{"properties":{"text":"a","number":1.5,"flag":true}}', E'\\x5b2264656164225d'),
  ('39', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4f6-750e-9db1-34edeb0de097@orders/cache/01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'subscription', 'orders/cache/01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"uk"},"id":"01a29980-b4f6-750e-9db1-34edeb0de097"}', E'\\x5b226261636b6c6f67225d'),
  ('4', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a29980-abdc-7399-8d1f-bc125da085c6@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"text/plain","contentEncoding":"gzip","id":"01a29980-abdc-7399-8d1f-bc125da085c6"}', E'\\x1f8b08000000000000032b484cce4e4d010010b4f62106000000'),
  ('40', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4f6-750e-9db1-34edeb0de097@orders/customs%2F%25', 'subscription', 'orders/customs%2F%25', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"uk"},"id":"01a29980-b4f6-750e-9db1-34edeb0de097"}', E'\\x5b226261636b6c6f67225d'),
  ('41', '1704067200000', '1704067200000', NULL, '4', '1', '0', '0', NULL, 'app', '01a29980-b4f9-7089-a676-3bc3dd317cf2@orders/audit', 'subscription', 'orders/audit', 'failed', NULL, NULL, NULL, NULL, NULL, 'dead on purpose', '{"properties":{"region":"fr"},"id":"01a29980-b4f9-7089-a676-3bc3dd317cf2"}', E'\\x5b2264656164225d'),
  ('42', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b4f9-7089-a676-3bc3dd317cf2@orders/cache/01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'subscription', 'orders/cache/01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"properties":{"region":"fr"},"id":"01a29980-b4f9-7089-a676-3bc3dd317cf2"}', E'\\x5b2264656164225d'),
  ('43', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b53c-719a-b7ab-9e7326493785', 'queue', 'paused', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b2268656c64206261636b225d'),
  ('44', '1704067200000', '1704067200000', '32', '4', '1', '0', '0', NULL, 'app', '01a29980-b546-7464-89b3-d00031a40e18', 'timer', 'Reminders', 'claimed', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL, NULL, NULL, NULL, NULL, '{"scheduledAt":1704067200000}', E'\\x5b22636c61696d6564225d'),
  ('46', '1704067200000', '1704067200000', '34', '4', '1', '0', '0', NULL, 'app', '01a29980-b54a-7152-85a1-c1c2a9560409', 'queue', 'slow', 'claimed', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', NULL, NULL, NULL, NULL, NULL, '{}', E'\\x5b22636c61696d6564225d'),
  ('48', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'app', '01a29980-b5c6-7542-b77b-925f559eb8c8', 'reply', '01a29980-ac0e-70b6-9cc7-ab64d1777f4b', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"inReplyTo":"01a29980-b5be-726f-8e39-0a95363d02cf","correlationId":"01a29980-b5be-726f-8e39-0a95363d02cf"}', E'\\x5b22616e73776572225d'),
  ('5', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'bytes@imports', 'queue', 'imports', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"application/octet-stream","id":"bytes"}', E'\\x00ff'),
  ('6', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', 'price@prices/watch', 'subscription', 'prices/watch', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"contentType":"application/json","id":"price"}', E'\\x3132'),
  ('7', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', '1', 'bridged', '01a29980-abfc-77d8-8001-88a41f616f43', 'outbox', 'broker', 'ready', NULL, '["queue","exports","k"]', 'keep', NULL, '["queue","exports","g"]', NULL, '{"properties":{"region":"ch"},"contentType":"application/json","to":{"kind":"queue","name":"exports","group":"g","key":"k"}}', E'\\x7b227365617473223a347d'),
  ('8', '1704067200000', '1704067200000', NULL, '4', '0', '0', '0', NULL, 'bridged', '01a29980-ac01-763d-9ce5-7b0e425c0d9b', 'outbox', 'broker', 'blocked', NULL, NULL, NULL, NULL, '["queue","exports","g"]', NULL, '{"correlationId":"c-5","replyTo":"receipts","contentType":"application/octet-stream","to":{"kind":"queue","name":"exports","group":"g"}}', E'\\x00ff'),
  ('9', '1704067200000', '1704067200000', NULL, '7', '0', '0', '0', NULL, 'bridged', '01a29980-ac04-721f-97d2-0cff74210039', 'outbox', 'broker', 'ready', NULL, NULL, NULL, NULL, NULL, NULL, '{"expiresAt":1704099600000,"contentType":"text/plain","to":{"kind":"topic","name":"news"}}', E'\\x686561646c696e65');

select setval('beanery.work_seq', 48);
