"""What to say when a user guesses a command or an option that does not exist."""

from collections.abc import Collection

# For each thing to write, the guesses that lead to it.
_COMMANDS = {
    "generate": "list enumerate enum trees all gen listing iterate",
    "equation": "gf series ogf genfun genfunc generating-function formula prove solve",
    "equation --recurrence": "recurrence rec",
    "equation --asymptotics": "asymptotics growth",
    "count --all": "counts sequence seq terms",
    "count --occurrences": "distribution stats statistics",
    "count --bfile": "bfile",
    "sample": "random rand",
    "classify": "wilf classes",
    "match": "contains avoids occurrences check test find search cherries clades",
    "draw": "plot show render picture",
    "explain": "info describe oeis",
    "bijection": "map compare",
    "COMMAND --help": "help",
    "--version": "version",
}

# For each guess, what to write in its place. The first that the command takes is named.
_OPTIONS = {
    "--count -c --number --num --repeat": ["--samples N", "--limit N"],
    "--max --max-count --head --first": ["--limit N", "--all"],
    "--pattern --avoid --avoiding --forbid": ["-p PATTERN"],
    "--contain --contains": ["--containing P"],
    "--n --vertices --nodes --length -N": ["-n N"],
    "--upto --up-to --max-n --max-size --range --terms": ["--all"],
    "--from --min": ["--offset N", "--start N"],
    "--input --in -i -f --tree --trees --newick --nexus": ["--file FILE"],
    "--out --outfile --save": ["-o FILE"],
    "--height": ["--max-height H"],
    "--threads --cores --parallel": ["--jobs N"],
    "--timeout --time": ["--seconds N"],
    "--random": ["--rng random"],
    "--yule": ["--model yule"],
    "--ternary": ["--arity 3"],
    "--dyck": ["--paths dyck"],
    "--motzkin": ["--paths motzkin"],
    "--distribution": ["--occurrences"],
    "--mark --show": ["--highlight P"],
    "--labels --label --taxa": ["--names"],
    "--tex": ["--format latex"],
    "--lex": ["--order lex"],
}


def for_command(guess: str, commands: Collection[str]) -> str:
    from difflib import get_close_matches

    meant = [known for known, guesses in _COMMANDS.items() if guess.lower() in guesses.split()]
    meant = meant or get_close_matches(guess, commands, 1)
    if meant:
        return f"try `treeavoid {meant[0]}`"
    return f"the commands are {', '.join(commands)}"


def for_option(guess: str, flags: Collection[str], formats: Collection[str]) -> str | None:
    """What to write instead, given the command's flags and the values of its --format."""
    if guess.lstrip("-") in formats:
        return f"--format {guess.lstrip('-')}"
    for guesses, choices in _OPTIONS.items():
        if guess not in guesses.split():
            continue
        for choice in choices:
            flag, *value = choice.split()
            if flag in flags and (flag != "--format" or value[0] in formats):
                return choice
    return None
