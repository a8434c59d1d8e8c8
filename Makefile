PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready
DEMO := build/demo
DRAWS ?= 20000

.PHONY: demo test fuzz faults mutants bench lint checker weakenings

demo: $(READY)
	@rm -rf $(DEMO)
	@$(BIN)/tapcert fuzz --examples 40 --seed 1 --out $(DEMO)
	@$(BIN)/tapcert solve examples/island.graphml --links examples/island-links.csv -o $(DEMO)/island.cert.json
	@$(BIN)/tapcert solve examples/rewiring.json --method rewire -o $(DEMO)/rewiring.cert.json
	@$(BIN)/python examples/show_rewiring.py $(DEMO)/rewiring.cert.json
	@$(BIN)/tapcert verify $(DEMO) > $(DEMO)/verdicts.txt
	@tail -n 1 $(DEMO)/verdicts.txt

test: $(READY)
	$(BIN)/pytest -n auto

fuzz: $(READY)
	$(BIN)/pytest -n auto --hypothesis-profile fuzz --draws $(DRAWS) --multigraphs 2000 \
		tests/invariants/test_draws.py tests/invariants/connectivity/test_draws.py tests/connectivity/test_brute_force.py

faults: $(READY)
	$(BIN)/python -m tests.faults.run "$(FAULT)"

mutants: $(READY)-for-mutants
	$(BIN)/python -m tests.mutants $(if $(SEED),--seed $(SEED)) $(if $(COUNT),--count $(COUNT)) \
		--word "$(WORD)" --names $(MUTANT) $(if $(EVERY_TEST),--every-test) $(if $(JOBS),--jobs $(JOBS))

bench: $(READY)
	$(BIN)/python -m benchmarks.solvers $(BENCH)

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

checker:
	@bash formal/build.sh

weakenings: checker $(READY)
	$(BIN)/python -m tests.formal.weaken "$(WORD)"

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[test,lint]"
	$(BIN)/python -m compileall -q tapcert
	touch $@

$(READY)-for-mutants: $(READY)
	$(BIN)/pip install --quiet --disable-pip-version-check --editable ".[mutants]"
	touch $@
