"""Parameter blocks, and the network's named numbers. A new value goes into the old block, where compiled rates look."""

from emulator import hexfloat
from qas_core.description import Param, Setting
from qas_core.errors import Refusal
from qas_core.generation.network import Draft, Network
from qas_core.structures.network import NetworkBlock, ParameterBlock
from qas_core.structures.rings import Ring
from qas_core.structures.text import free_text


def check_fits(setting: Setting) -> None:
    if setting.value and not hexfloat.SMALLEST <= abs(setting.value) <= hexfloat.LARGEST:
        raise Refusal(f"{setting.value:g} does not fit the 360's long float. Use a value from 1e-78 to 1e75, or 0.")


def draft_parameter(draft: Draft, setting: Setting, name: str = "") -> ParameterBlock:
    check_fits(setting)
    block = draft.named(ParameterBlock, name)
    block.value, block.formula = setting.value, draft.text(setting.text)
    return block


def draft_formula(draft: Draft, setting: Setting) -> int:
    check_fits(setting)
    return draft.text(setting.text)


def rewrite(network: Network, block: ParameterBlock, value: float, formula: int) -> None:
    free_text(network.area, block.formula)
    block.value, block.formula = value, formula


def create_param(network: Network, param: Param) -> None:
    with Draft(network.area) as draft:
        block = draft_parameter(draft, param.setting, param.name)
        network.param_names.reserve()
    block.line = param.line
    Ring(network.block, NetworkBlock.params, ParameterBlock).insert(block)
    network.param_names.add(block)


def change_param(network: Network, block: ParameterBlock, setting: Setting, dependents: list[Setting]) -> None:
    """`dependents` are the values that follow from it, each with its cell and what it now comes to."""
    for dependent in dependents:
        check_fits(dependent)
    with Draft(network.area) as draft:
        formula = draft_formula(draft, setting)
    rewrite(network, block, setting.value, formula)
    for dependent in dependents:
        ParameterBlock(network.memory, dependent.cell - ParameterBlock.value.offset).value = dependent.value


def destroy_param(network: Network, block: ParameterBlock) -> None:
    network.param_names.remove(block)
    Ring(network.block, NetworkBlock.params, ParameterBlock).extract(block)
    network.area.destroy(block)
