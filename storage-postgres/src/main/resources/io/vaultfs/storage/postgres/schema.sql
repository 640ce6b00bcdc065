CREATE TABLE vaultfs_records (
  collection text COLLATE "C",
  key bytea CHECK (octet_length(key) BETWEEN 1 AND 511),
  value bytea NOT NULL,
  PRIMARY KEY (collection, key)
) WITH (fillfactor = 80);

-- The commands that were applied, until their sender has said that it knows.
CREATE TABLE vaultfs_requests (
  id uuid PRIMARY KEY,
  time timestamptz NOT NULL DEFAULT now()
);

-- An advisory lock also covers a key that has no row. Two keys with one hash only wait needlessly.
CREATE FUNCTION vaultfs_lock(c text, k bytea) RETURNS void LANGUAGE sql AS $$
  SELECT pg_advisory_xact_lock(hashtextextended(current_schema() || c || k::text, 0))
$$;

-- Each statement in it sees what was committed before that statement, so the checks see all that
-- the last holder of their locks did. No key may be changed twice.
CREATE FUNCTION vaultfs_apply(
  request uuid, settled uuid[],
  if_collections text[], if_keys bytea[], if_values bytea[],
  collections text[], keys bytea[], new_values bytea[]
) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  FOR i IN 1 .. cardinality(if_keys) LOOP
    PERFORM vaultfs_lock(if_collections[i], if_keys[i]);
  END LOOP;
  INSERT INTO vaultfs_requests (id) VALUES (request) ON CONFLICT DO NOTHING;
  IF NOT FOUND THEN
    RETURN true;
  END IF;
  FOR i IN 1 .. cardinality(if_keys) LOOP
    IF if_values[i] IS DISTINCT FROM
        (SELECT value FROM vaultfs_records WHERE collection = if_collections[i] AND key = if_keys[i]) THEN
      DELETE FROM vaultfs_requests WHERE id = request;
      RETURN false;
    END IF;
  END LOOP;
  DECLARE
    gone record;
  BEGIN
    FOR gone IN SELECT c, k FROM unnest(collections, keys, new_values) AS m(c, k, v) WHERE v IS NULL LOOP
      DELETE FROM vaultfs_records WHERE collection = gone.c AND key = gone.k;
    END LOOP;
  END;
  INSERT INTO vaultfs_records
    SELECT c, k, v FROM unnest(collections, keys, new_values) AS m(c, k, v) WHERE v IS NOT NULL
    ON CONFLICT (collection, key) DO UPDATE SET value = excluded.value;
  DELETE FROM vaultfs_requests WHERE id = ANY (settled);
  RETURN true;
END
$$;
