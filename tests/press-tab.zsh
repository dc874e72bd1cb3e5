# Types each LINE and a tab into a real interactive shell, and prints the line as it then stands.
# Usage: zsh -f press-tab.zsh bash|zsh SHARE LINE...
zmodload zsh/zpty
shell=$1 share=$2
shift 2

export TERM=dumb INPUTRC=/dev/null
if [[ $shell == bash ]]; then
    zpty terminal bash --norc --noprofile -i
    zpty -w terminal "for file in ${(q)share}/bash-completion/completions/*; do . \"\$file\"; done"
else
    zpty terminal zsh -f -i
    zpty -w terminal "fpath=(${(q)share}/zsh/site-functions \$fpath); bindkey -e"
    zpty -w terminal 'autoload compinit; compinit -u -D'
fi
# Until its editor has started, the terminal would act on the keys itself.
wait_for_prompt() {
    zpty -w terminal "PS1=rea''dy$((++prompts)):"
    zpty -r terminal shown "*ready$prompts:*"
}

for line; do
    wait_for_prompt
    # After the tab, the line becomes the arguments of an echo. X marks where the cursor was.
    zpty -w terminal "$line"$'\tX\C-aecho >>completed '
done
wait_for_prompt
zpty -w terminal exit
while zpty -r terminal shown; do :; done
cat completed && rm completed
