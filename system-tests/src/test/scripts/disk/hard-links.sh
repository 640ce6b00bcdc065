echo first >one
stat one >/dev/null
ln one two
[ one -ef two ]
echo second >>two
echo third >>one
equal "$(stat -c '%h %s' one two | xargs)" '2 19 2 19'
rm one
equal "$(stat -c %h two) $(xargs <two)" '1 first second third'
mkdir d d/e
equal "$(stat -c %h d)" 3
