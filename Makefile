PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
EXPERIMENTS := $(basename $(notdir $(wildcard configs/*.yaml)))
RUNS := $(addprefix results/,$(EXPERIMENTS))
# The tests of the manual run the long example, with a small budget.
EXAMPLES := $(filter-out %/my_journal.yaml,$(wildcard configs/examples/*.yaml))
VERSION := import sys; sys.exit("evobench needs Python 3.11 or later: make PYTHON=python3.13") \
  if sys.version_info < (3, 11) else print(sys.version)

.PHONY: run test lint reproduce drift examples package lowest bench scale bytecode always

run: $(VENV)/.base  ## Run MECA's Table 1, and print it
	@$(BIN)/evobench run configs/meca_table1.yaml

test: bytecode  ## The tests
	$(BIN)/pytest -q -rfEs -n auto --maxprocesses 4 --dist worksteal

lint: $(VENV)/.dev  ## Style, types, the direction of imports, and the workflow's schema
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

reproduce: bytecode  ## Every paper at its full settings, then the long statistical checks
	$(BIN)/evobench run $(EXPERIMENTS) -o results > /dev/null
	$(BIN)/evobench report $(RUNS) --untimed -o results/README.md
	$(BIN)/evobench summary $(RUNS) -o results/summary.csv
	$(BIN)/python docs/refresh.py
	$(BIN)/pytest -q -rfEP -n auto --maxprocesses 4 --dist worksteal -m reproduction

drift: $(VENV)/.base  ## Test the runs in results/ against the committed summary
	@mkdir -p build
	git show HEAD:results/summary.csv > build/committed-summary.csv
	$(BIN)/evobench drift $(RUNS) --against build/committed-summary.csv

examples: bytecode  ## Run everything in configs/examples/, and the commands of the manual
	$(BIN)/evobench run $(EXAMPLES) -o build/examples
	$(BIN)/evobench export build/examples/bbob -o build/iohprofiler
	cd build && $(abspath $(BIN))/python ../configs/examples/from_python.py
	$(BIN)/pytest -q -n auto --maxprocesses 4 -m manual

package: $(VENV)/.dev  ## Install from a wheel and from git, and run in an empty folder
	bash .ci/package $(abspath $(BIN))/python

lowest: $(VENV)/pyvenv.cfg  ## Run the main commands on the lowest versions that are allowed
	bash .ci/lowest $(abspath $(BIN))/python

bench: $(VENV)/.test .venv-peers/.installed  ## Speed against pygmo, pymoo, mealpy and minionpy
	$(BIN)/python benchmarks/compare.py .venv-peers/bin/python
	$(BIN)/python benchmarks/cec.py
	$(BIN)/python benchmarks/many.py
	$(BIN)/python benchmarks/commands.py .venv-peers/bin/python
	$(BIN)/python benchmarks/harness.py
	$(BIN)/python benchmarks/batches.py
	$(BIN)/python benchmarks/papers.py

scale: $(VENV)/.base  ## Time and memory of very large runs
	$(BIN)/python benchmarks/scale.py

# An editable install has no bytecode. Where Python may not write any, each of the many processes
# that the tests start would compile the package again.
bytecode: $(VENV)/.test
	@$(BIN)/python -m compileall -q evobench

# Made anew when its Python is too old, or is not the one that PYTHON= asks for.
$(VENV)/pyvenv.cfg: always
	@have=$$($(BIN)/python -c '$(VERSION)' 2> /dev/null); \
	if [ -z "$$have" ] || [ "$(origin PYTHON)" != file ]; then \
	  wanted=$$($(PYTHON) -c '$(VERSION)') || exit 1; \
	  if [ "$$have" = "$$wanted" ]; then exit 0; fi; \
	  if [ -f $@ ] && [ "$(origin VENV)" != file ]; then \
	    echo "$(VENV) has another Python; remove it, or name another VENV" >&2; exit 1; \
	  fi; \
	  if [ -f $@ ]; then rm -rf $(VENV); fi; \
	  $(PYTHON) -m venv $(VENV); \
	fi

$(VENV)/.base: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install -q --disable-pip-version-check -e .
	@touch $@

# mealpy's newest release pins an old numpy that it does not need, so it comes without its pins.
$(VENV)/.test $(VENV)/.dev: $(VENV)/.%: pyproject.toml $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install -q --disable-pip-version-check -e ".[$*]"
	$(BIN)/python -m pip install -q --disable-pip-version-check --no-deps mealpy==3.0.3
	@touch $(VENV)/.base $(VENV)/.test $@

.venv-peers/.installed: benchmarks/requirements.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install -q --disable-pip-version-check -r $<
	@touch $@
