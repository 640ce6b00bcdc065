sqlite3 db 'PRAGMA journal_mode = WAL; CREATE TABLE t (n, text)' >/dev/null
write_rows() {
  for i in {1..40}; do
    echo "INSERT INTO t VALUES ($i, hex(randomblob(2000)));"
  done | sqlite3 -cmd '.timeout 60000' db
}
write_rows &
write_rows
wait $!
equal "$(sqlite3 db 'PRAGMA integrity_check; SELECT count(*) FROM t' | xargs)" 'ok 80'
