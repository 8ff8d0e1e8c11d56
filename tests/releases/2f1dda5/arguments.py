"""The place and the default of each argument of each exported name, if it has them."""

import inspect
import json

from sidesway import core

found = {}
for name in core.__all__:
    found[name] = {}
    if not name.endswith("Error"):
        for place, each in enumerate(inspect.signature(getattr(core, name)).parameters.values()):
            found[name][each.name] = {} if each.kind == each.KEYWORD_ONLY else {"place": place}
            if each.default is not each.empty:
                found[name][each.name]["default"] = repr(each.default)
print(json.dumps(found))
