"""The algorithms. Adding one is a file and a line in REGISTRY; the contract tests then cover it."""

from importlib import import_module

from evobench.algorithms import libraries
from evobench.algorithms.base import Algorithm

# name: (module, attribute). A module is imported when its algorithm is first used.
REGISTRY = {
    "meca": ("evolutionary.meca", "MECA"),
    "oea": ("evolutionary.oea", "OEA"),
    "ccga": ("evolutionary.ccga", "CCGA"),
    "cpso-s": ("swarm.cpso", "CPSO_S"),
    "cpso-h": ("swarm.cpso", "CPSO_H"),
    "sga": ("evolutionary.sga", "SGA"),
    "nea": ("evolutionary.nea", "NEA"),
    "fes": ("evolutionary.fes", "FES"),
    "mmo": ("evolutionary.programming", "MMO"),
    "ammo": ("evolutionary.programming", "AMMO"),
    "pso": ("swarm.pso", "PSO"),
    "eo": ("evolutionary.programming", "EO"),
    "sps-sos": ("symbiotic.sps_sos", "SPS_SOS"),
    "sos": ("symbiotic.sos", "SOS"),
    "msasos": ("symbiotic.msasos", "MSASOS"),
    "mde": ("differential.mde", "MDE"),
    "igsa-pso": ("swarm.igsa_pso", "IGSA_PSO"),
    "distabc": ("swarm.distabc", "DISTABC"),
    "adn-rsn-pso": ("swarm.adn_rsn_pso", "ADN_RSN_PSO"),
    "ecpm-moma": ("multiobjective.ecpm_moma", "ECPM_MOMA"),
    "nsga2": ("multiobjective.nsga2", "NSGA2"),
    "spea2": ("multiobjective.spea2", "SPEA2"),
    "pesa2": ("multiobjective.pesa2", "PESA2"),
    "moead-de": ("multiobjective.moead_de", "MOEAD_DE"),
    "nsga3": ("multiobjective.nsga3", "NSGA3"),
    "rvea": ("multiobjective.rvea", "RVEA"),
    "moead": ("multiobjective.moead", "MOEAD"),
    "ibea": ("multiobjective.ibea", "IBEA"),
    "random": ("random_search", "RANDOM"),
    "de": ("differential.de", "DE"),
    "shade": ("differential.shade", "SHADE"),
    "lshade": ("differential.lshade", "LSHADE"),
    "jso": ("differential.jso", "JSO"),
    "jade": ("differential.jade", "JADE"),
    "gwo": ("swarm.gwo", "GWO"),
    "woa": ("swarm.woa", "WOA"),
    "hho": ("swarm.hho", "HHO"),
    "sca": ("swarm.sca", "SCA"),
    "pso-w": ("swarm.pso_w", "PSO_W"),
    "mfo": ("swarm.mfo", "MFO"),
    "gsa": ("swarm.gsa", "GSA"),
    "mvo": ("swarm.mvo", "MVO"),
    "salp": ("swarm.salp", "SALP"),
    "equilibrium": ("swarm.equilibrium", "EQUILIBRIUM"),
    "ipop-cma-es": ("covariance.restarts", "IPOP_CMA_ES"),
    "bipop-cma-es": ("covariance.restarts", "BIPOP_CMA_ES"),
    "cma-es": ("wrappers", "CMA_ES"),
    "scipy-de": ("wrappers", "SCIPY_DE"),
}


def module_of(name: str) -> str:
    return f"{__name__}.{REGISTRY[name][0]}"


def get(name: str) -> Algorithm:
    """Return a built-in algorithm, or a library's such as `mealpy/OriginalSMA`."""
    if libraries.library_of(name):
        return libraries.get(name)
    return getattr(import_module(module_of(name)), REGISTRY[name][1])
