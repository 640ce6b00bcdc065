mkfifo pipe
echo through >pipe &
equal "$(stat -c %F pipe) $(cat pipe)" 'fifo through'
py <<'EOF'
server, client = socket.socket(socket.AF_UNIX), socket.socket(socket.AF_UNIX)
server.bind('socket')
server.listen()
client.connect('socket')
client.send(b'x')
assert server.accept()[0].recv(1) == b'x' and stat.S_ISSOCK(os.stat('socket').st_mode)
EOF
