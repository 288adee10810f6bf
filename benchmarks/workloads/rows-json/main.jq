"country,failures,sent",
(
    reduce (inputs | select(.status >= 400)) as $event ({};
        .[$event.user.country] |= [.[0] + 1, .[1] + $event.bytes])
    | to_entries | sort_by(.key)[] | "\(.key),\(.value[0]),\(.value[1])"
)
