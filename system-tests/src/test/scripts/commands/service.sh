# As systemd runs it: readiness only once the mount answers, and a clean stop on SIGTERM.
[ -w /dev/fuse ] || cannot_run /dev/fuse
py "$VAULT" "$DIR" <<'PY'
import subprocess, sys
vault, drive = sys.argv[1:]
for address in os.path.abspath('notify'), f'@vaultfs-test-{os.getpid()}':
    manager = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
    manager.bind(address.replace('@', '\0'))
    manager.settimeout(60)
    daemon = subprocess.Popen(['vaultfs', 'mount', '--create', '--foreground', '--', vault, drive],
                              env={**os.environ, 'NOTIFY_SOCKET': address})
    assert manager.recv(100) == b'READY=1' and os.path.ismount(drive)
    with open(f'{drive}/f', 'a') as file:
        file.write('x')
    daemon.terminate()
    assert manager.recv(100) == b'STOPPING=1'
    assert daemon.wait(60) == 0 and not os.path.ismount(drive)
PY
equal "$(vaultfs cat --vault "$VAULT" /f)" xx
