"""The route that the teacher's browser calls, to learn whether a phone's requests would arrive."""

import asyncio

from starlette.responses import JSONResponse, Response

from poicore.ui.host_check import SERVER_ID
from poicore.ui.server.json_middleware import Body

HOLD_SECONDS = 3  # if a host cuts requests only after this long, phones hardly notice
# A teacher at localhost checks the laptop's network address, which a browser takes for another
# site. Only replies that hold nothing private may have this header.
READABLE_FROM_ANY_SITE = {"Access-Control-Allow-Origin": "*"}


async def answer_check(body: Body) -> Response:
    """Say which server this is. With `hold`, first keep the request waiting, as a phone's is."""
    if body.fields.get("hold") is True:
        await asyncio.sleep(HOLD_SECONDS)
    return JSONResponse({"server_id": SERVER_ID}, headers=READABLE_FROM_ANY_SITE)
