"""Where the networks run, and with which precision."""

import torch

from rangeguide.errors import UsageError


def named(name: str) -> torch.device:
    """A device that is known to work, such as "cpu", "cuda" or "mps"."""
    try:
        return torch.zeros(1, device=name).device
    except (AssertionError, ImportError, RuntimeError) as error:
        cause = str(error).strip().partition("\n")[0]
        raise UsageError(f"the device {name!r} cannot be used; try 'cpu'. {cause}") from error


def quick_precision(device: torch.device) -> torch.autocast:
    """Within it, products take 16 bits if the hardware has instructions for them."""
    if device.type == "cuda":
        is_quicker = torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        has_instructions = getattr(torch.cpu, "_is_avx512_bf16_supported", lambda: False)
        is_quicker = device.type == "cpu" and has_instructions()
    return torch.autocast(device.type if is_quicker else "cpu", torch.bfloat16, is_quicker)
