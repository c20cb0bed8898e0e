LINT_VERSION := v2.15.0
LINT := .tools/golangci-lint-$(LINT_VERSION)/golangci-lint
PLATFORMS := linux-amd64 linux-arm64 darwin-amd64 darwin-arm64 windows-amd64 windows-arm64

.PHONY: build test race lint bench paper picture dist clean

build:
	go build -o fdtui .

test:
	go test ./...
	@command -v minizinc >/dev/null || echo "skipped: the hand-over, the solver driver and agreement with MiniZinc, which need minizinc"
	@command -v tmux >/dev/null || echo "skipped: the tests in a real terminal, which need tmux"

# The packages that start goroutines, and the engine that they call.
race:
	go test -race -timeout 20m . ./tui/... ./engine ./engine/explore ./model/minizinc
	go test -race ./engine/internal/portfolio -run 'EveryWay|AnySubsolver' -seeds 40

lint: $(LINT)
	go vet ./...
	$(LINT) run ./...

$(LINT):
	GOBIN="$(CURDIR)/$(dir $(LINT))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

bench:
	go test -run '^$$' -bench 'Wheel|Search|LongFixpoint|Descent' -benchtime 0.5s ./engine
	go test -run '^$$' -bench Growth -benchtime 3x ./engine
	go test -run '^$$' -bench Frame -benchtime 30x ./tui
	go test -run '^$$' -bench . ./model/...

paper:
	go run ./docs/paper docs/paper.md

picture:
	go test ./tui -run TestThePictureIsCurrent -update

dist: $(PLATFORMS:%=dist-%)

# An archive holds the program, and the manual as committed.
dist-%:
	$(eval OS := $(word 1,$(subst -, ,$*)))
	$(eval PROGRAM := dist/$*/fdtui$(if $(filter windows,$(OS)),.exe))
	CGO_ENABLED=0 GOOS=$(OS) GOARCH=$(word 2,$(subst -, ,$*)) go build -trimpath -ldflags '-s -w' -o $(PROGRAM) .
	git archive --prefix=fdtui/ --add-file=$(PROGRAM) -o dist/fdtui-$*.$(if $(filter windows,$(OS)),zip,tar.gz) HEAD README.md 'docs/*.md' 'docs/*.svg'
	rm -r dist/$*

clean:
	rm -rf fdtui dist .tools
