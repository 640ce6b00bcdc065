python3 -B "$SCRIPTS/../../../../soak/main.py" hosts --rounds 3 --dir .
