needs_root
mkdir -m 2777 team
chgrp 42 team
mkdir -m 1777 sticky
echo secret >sticky/private
chmod 600 sticky/private
as_nobody sh -c 'umask 027; mkdir team/d; : >team/f; echo x >sticky/own; chmod 4755 sticky/own'
equal "$(stat -c '%a %U %g' team/d team/f | xargs)" '2750 nobody 42 640 nobody 42'
fails 'Permission denied' as_nobody cat sticky/private
fails 'not permitted' as_nobody rm -f sticky/private
as_nobody sh -c ': >sticky/own'
equal "$(stat -c %a sticky/own)" 755
chown 4000000000 sticky/own
equal "$(stat -c %u:%G sticky/own)" 4000000000:nogroup
mknod null c 1 3
mknod disk b 259 70000
equal "$(stat -c '%F %t %T' null disk | xargs)" 'character special file 1 3 block special file 103 11170'
equal "$(cat null)" ''
