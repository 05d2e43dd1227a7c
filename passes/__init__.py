"""The built-in passes. A method is a list of them: see `lccompiler.pipeline`."""

from lccompiler.passes._amplify.noise import TrimForNoise
from lccompiler.passes._amplify.schedule import Amplify, Ramp
from lccompiler.passes._assemble.assemble import Assemble
from lccompiler.passes._assemble.one_step import AssembleOneStep
from lccompiler.passes._assemble.phases import AssemblePhases
from lccompiler.passes._assemble.textbook import AssembleTextbook
from lccompiler.passes._count.count import CountSolutions
from lccompiler.passes._encode.encode import Encode
from lccompiler.passes._lower.lower import Lower
from lccompiler.passes._mcx.mcx import DecomposeMCX
from lccompiler.passes._oracle.synthesize import DirectOracle, SynthesizeOracle
from lccompiler.passes._prepare.structure import PrepareStructure
from lccompiler.passes._reduce.reduce import Reduce
from lccompiler.passes._split.split import Split

__all__ = [
    "Amplify",
    "Assemble",
    "AssembleOneStep",
    "AssemblePhases",
    "AssembleTextbook",
    "CountSolutions",
    "DecomposeMCX",
    "DirectOracle",
    "Encode",
    "Lower",
    "PrepareStructure",
    "Ramp",
    "Reduce",
    "Split",
    "SynthesizeOracle",
    "TrimForNoise",
]
