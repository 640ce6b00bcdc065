# A stopped process cannot notice that its input has ended, so only the kernel can end it.
stopped_child() {
  echo "word $1" >"$DIR/note"
  vaultfs index wait --vault "$VAULT" >/dev/null
  child=$(pgrep -P "$(daemon_pid)" -f WorkerMain)
  kill -STOP "$child"
}

mount_vault
stopped_child one
vaultfs unmount "$DIR"
is_gone "$child"

mount_vault
stopped_child two
kill -KILL "$(daemon_pid)"
eventually is_gone "$child" || {
  kill -KILL "$child"
  exit 1
}
