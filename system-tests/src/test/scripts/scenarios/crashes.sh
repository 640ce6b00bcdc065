# A few rounds of each soak.
needs_root
soak() { python3 -B "$SCRIPTS/../../../../soak/main.py" "$@" --adapter "$ADAPTER" --backend "$BACKEND" --dir .; }
soak power --rounds 5
soak kill --rounds 5
soak stress --seconds 4
