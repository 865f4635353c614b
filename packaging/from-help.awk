# Reads the text of `humigrate --help` and then a template, and fills in the template's @COMMANDS@
# and @OPTIONS@ lines. `form` is man, bash, zsh or fish.

function replace(text, pattern, by) {
    gsub(pattern, by, text)
    return text
}

function roff(text) {
    return replace(text, "-", "\\-")
}

function command(usage, help,    words) {
    split(usage, words, " ")
    if (form == "man") return ".TP\n.B " roff(usage) "\n" roff(help) "\n"
    if (words[2] ~ /^\[/) return ""
    if (form == "fish") return "complete -c humigrate -n __fish_use_subcommand -a " words[2] " -d '" help "'\n"
    return "    " words[2] "\n"
}

function option(name, value, help,    choices, takes_path) {
    choices = value ~ /^[a-z]/ ? replace(value, "[|]", " ") : ""
    takes_path = value ~ /FILE|DIR|PROGRAM/
    if (form == "bash") return "    [" name "]='" choices "'\n"
    if (form == "zsh") {
        value = value == "" ? "" : ":" value ":" (choices ? "(" choices ")" : takes_path ? "_files" : " ")
        return "    '*" name "[" help "]" value "'\n"
    }
    value = value == "" ? "" : choices ? " -x -a '" choices "'" : takes_path ? " -r" : " -x"
    return "complete -c humigrate " replace(replace(name, "^--", "-l "), "^-[^l]", "-s " substr(name, 2)) value " -d '" help "'\n"
}

function options(usage, help,    words, count, value, at, lines) {
    if (form == "man") return ".TP\n.B " roff(usage) "\n" roff(help) "\n"
    count = split(usage, words, /,? /)
    value = words[count] ~ /^-/ ? "" : words[count--]
    for (at = 1; at <= count; at++) lines = lines option(words[at], value, help)
    return lines
}

NR == FNR {
    split($0, columns, /   */)
    if (form != "man") columns[3] = replace(columns[3], "'", "'\"'\"'")
    if (/^  humigrate /) filling["@COMMANDS@"] = filling["@COMMANDS@"] command(columns[2], columns[3])
    if (/^  -/) filling["@OPTIONS@"] = filling["@OPTIONS@"] options(columns[2], columns[3])
    next
}

{ printf "%s", ($0 in filling) ? filling[$0] : $0 "\n" }
