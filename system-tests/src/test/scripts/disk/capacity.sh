read -r total free available names < <(stat -f -c '%b %f %a %l' .)
equal "$names" 255
((total >= free && free >= available && available > 0))
if [ "$BACKEND" = postgres ]; then
  equal "$(($(stat -f -c '%b * %S' .)))" $((1 << 50))
else
  equal "$(df --output=size . | tail -1)" "$(df --output=size "$VAULT" | tail -1)"
fi
