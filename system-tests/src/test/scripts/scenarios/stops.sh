# Every way of stopping but a kill commits all, even of a file that is open or mapped.
for stop in TERM INT fusermount; do
  mkdir -p "$DIR"
  # A shell has its background jobs ignore SIGINT.
  env --default-signal=INT vaultfs mount --create --foreground --adapter "$ADAPTER" \
    --backend "$BACKEND" "$VAULT" "$DIR" >"$SCRATCH/said" 2>&1 &
  daemon=$!
  eventually grep -q Mounted "$SCRATCH/said"
  if [ $stop = fusermount ]; then
    echo $stop >"$DIR/$stop"
    fusermount3 -u "$DIR"
  else
    py "$DIR/$stop" $stop $daemon <<'EOF'
import sys
path, signal, daemon = sys.argv[1:]
fd = os.open(path, os.O_RDWR | os.O_CREAT)
os.write(fd, b'?' * len(signal))
pages = mmap.mmap(fd, 0)
pages[:] = signal.encode()
os.system(f'kill -{signal} {daemon}')
while os.path.exists(f'/proc/{daemon}/exe'):
    time.sleep(0.02)
EOF
  fi
  wait $daemon
  fails '' mountpoint "$DIR"
  equal "$(wc -l <"$SCRATCH/said") $(vaultfs cat --vault "$VAULT" /$stop)" "1 $stop"
  rm "$SCRATCH/said"
done

mount_vault
echo synced >"$DIR/synced"
sync "$DIR/synced"
daemon=$(daemon_pid)
kill -9 "$daemon"
eventually is_gone "$daemon"
mount_vault
equal "$(cat "$DIR/synced")" synced
(cd "$DIR" && refused 1 busy unmount "$DIR")
daemon=$(daemon_pid)
kill -9 "$daemon"
eventually is_gone "$daemon"
vaultfs unmount "$DIR"
fails '' mountpoint "$DIR"
log_is_clean
