"""The drawing tools, one class each."""

from ..canvas.stage import Stage
from ..canvas.tool import Toolbox
from .load import LoadTool
from .member import MemberTool
from .restraint import RestraintTool
from .select import SelectTool
from .support import SupportTool


def make_tools(stage: Stage) -> Toolbox:
    select, member = SelectTool(stage), MemberTool(stage)
    return Toolbox(select, member, [SupportTool(stage), LoadTool(stage), RestraintTool(stage)], select.delete)
