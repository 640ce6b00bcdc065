mount_vault
# Other tests may have a dead mount at this moment.
equal "$({ vaultfs doctor "$DIR" --json || true; } | json '{each["status"] for each in j
  if each["check"] != "mount" or "'"$DIR"'" in each["detail"]} - {"warning"}')" "{'ok'}"

(while [ ! -e stop ]; do echo data >"$DIR/f"; sleep 0.05; done) &
vaultfs stats --watch --count 2 --json "$DIR" >samples
touch stop
wait $!
equal "$(tail -1 samples | json 'next((r["perSecond"] > 0, r["bytesPerSecond"] > 0, r["p99Micros"] > 0)
  for r in j["operations"] if r["operation"] == "write")')" '(True, True, True)'

vaultfs index wait "$DIR"
equal "$(vaultfs status --json "$DIR" | json 'j["indexBacklog"], j["lastError"]')" '0 None'
remount
truncate -s 8 "$VAULT"/packs/*/*
fails 'Input/output' cat f
vaultfs status | grep 'last error .*cannot read /f: pack 1 is cut short'

cd "$SCRATCH"
daemon=$(daemon_pid)
kill -9 "$daemon"
eventually is_gone "$daemon"
chmod 755 "$VAULT"
echo 'pack.size = huge' >"$VAULT/settings.conf"
fails "fault +mount +$DIR is dead.*mount it again" vaultfs doctor "$VAULT"
grep -q 'fault *permissions .*chmod 700' <<<"$said"
grep -q "fault *settings .*line 1: 'huge' is not a size" <<<"$said"
refused 2 'did you mean --history' search word --histroy
