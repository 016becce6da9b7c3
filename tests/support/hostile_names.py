"""Names that would run as code or markup, if a page did not keep them as text."""

HOSTILE_NAMES = [
    "<img src=x onerror=top.hit=1>",
    "{{7*7}} ${top.hit=1}",
    "`x` \\ %{y} </script>",
    "**x** :red[x] $x$ | :smile:",
    "=1+1",
    "www.example.com <b>x</b>",
]
