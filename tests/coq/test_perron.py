"""The kinds `genotypes`, `eigen` and `range` in Coq. Python's checker has no say, but where the command is run."""

import json

import pytest
from coq_batches import FROZEN, changed, frozen, judge, missing, places, prove_all

from verify import checker
from verify.coq import export, library, prove
from verify.coq.kinds import perron, translate
from verify.errors import Rejected, Undecided

SAMPLES = [frozen(name) for name in ("genotypes", "genotypes-split", "genotypes-eigen", "eigen-one-way")]
SCALED, SPLIT, COPIED, ONE_WAY = SAMPLES
BETWEEN = "the range of the mean fitness between the two corners"


def mean_alone(document):
    return {**document, "claim": {"mean_fitness": document["claim"]["mean_fitness"], "frequencies": []}}


def between(least, greatest):
    def corners(read):
        return {"least": read(least), "greatest": read(greatest)}

    bounds = corners(lambda corner: corner["claim"]["mean_fitness"])
    mean = {"lower": bounds["least"]["lower"], "upper": bounds["greatest"]["upper"]}
    return {
        **least,
        "kind": "range",
        "model": {"of": least["kind"], **corners(lambda corner: corner["model"])},
        "claim": {"mean_fitness": mean, "frequencies": [], **bounds},
        "witness": corners(lambda corner: corner["witness"]),
    }


def test_true_certificates(run_coq, certificate):
    def eigen(landscape, N, mu, **options):
        return certificate(landscape, N, mu, model="eigen", classes=(), **options)

    documents = [frozen(path.stem) for path in [*FROZEN.glob("genotypes*"), *FROZEN.glob("range-*")]]
    documents += [
        ONE_WAY,
        between(COPIED, COPIED),
        certificate({"A": "0.3", "C": "0.2"}, mu=0),
        certificate({"A": 0, "C": 0}, mu="0.1"),  # a mean fitness of 0
        certificate({"AA": 1, "AC": 2, "CA": 3, "GC": 0}, mu=1, model="eigen", missing="lethal"),
        certificate({"00": 2, "01": 1, "11": 1}, mu="1e-900", model="eigen", missing="lethal", digits=5),
        eigen("2,1...", 30, "0.01", alphabet=4),
        eigen("2,-inf,1,-inf...", 6, "0.1"),
        eigen("2,-inf,1", None, "0.1"),
        eigen("geometric:1/3", 8, "1/7"),
        eigen("(x - 1/3)**2 + (1 - x)*(i > 7)", 9, "0.1"),  # rounding blurs its zero
    ]
    prove_all(run_coq, documents)


def test_forgeries(run_coq):
    cases = []
    for document in SAMPLES:
        above, below = missing(document, "claim.mean_fitness")
        cases += [(above, "Lower"), (below, "Upper")]
        cases += [(changed(document, "witness.vector.2", x), "BadVector") for x in ("0", "-1")]
        cases += [(changed(document, "model.mu", "-0.1"), "BadModel")] * (document is not ONE_WAY)
        top = f"witness.vector.{document['witness']['vector'].index('1')}"
        cases += [(changed(document, top, "0.999999"), "Lower")]
        cases += [(changed(document, "model.mu", lambda mu: str(float(mu) * 1.000001)), "Lower")]
    cases += [
        (changed(SCALED, "model.unscaled", False), "Upper"),
        (changed(SCALED, "model.dynamics", "eigen"), "Upper"),
        (changed(SCALED, "model.fitness.3", "0.500001"), "Upper"),
        (changed(SCALED, "model.letters.0", "012"), "Lower"),
        (changed(SPLIT, "model.fitness.3", "1.1"), "Upper"),  # an absent state has the greater equilibrium
        (changed(SPLIT, "model.letters.2", "-A"), "Lower"),
        (changed(SPLIT, "model.genotypes.2", "AG-AC"), "Lower"),
        (changed(SPLIT, "witness.absent", []), "Lower"),
        (changed(SPLIT, "witness.absent", list("01234")), "BadVector"),
        (changed(COPIED, "model.fitness.2", "0.001"), "Upper"),
        (changed(COPIED, "model.fitness.2", "-0.001"), "BadModel"),
        (changed(COPIED, "model.mu", "1.05"), "BadModel"),
        (changed(COPIED, "model.letters.1", "012"), "Lower"),
        (changed(ONE_WAY, "model.landscape.values.0", "2.5"), "Upper"),
        (changed(ONE_WAY, "model.landscape.values.0", "-1"), "BadModel"),
        (changed(ONE_WAY, "model.mu_back", "1e-6"), "Lower"),
        (changed(ONE_WAY, "model.mu_back", "1.1"), "BadModel"),
    ]
    found = [word.removesuffix("BoundFails") for word in judge(run_coq, [document for document, _ in cases])]
    assert found == [word for _, word in cases]


def test_a_true_claim_with_nothing_to_spare_is_undecided(coq, certificate):
    document = mean_alone(certificate({"A": "0.3", "C": "0.2"}, mu=0))
    document["claim"]["mean_fitness"] = {"lower": "0.3", "upper": "0.3"}
    del document["witness"]["slack"]
    checker.confirm(document)
    with pytest.raises(Undecided, match="no room for Coq's rounding"):
        prove(document)


def test_a_false_second_corner_fails_in_the_kernel(coq):
    with pytest.raises(Rejected, match=r"Coq rejects .* upper bound on the mean fitness$"):
        prove(between(COPIED, missing(COPIED, "claim.mean_fitness")[1]))


def test_the_command_names_what_it_leaves_out_and_copies_no_letter(coq, ckverify, tmp_path):
    document = json.loads(
        json.dumps(COPIED)
        .replace('"ACG", "01"', r'"\"(*", ")é"')
        .replace('"A0"', r'"\")"')
        .replace('"A1"', r'"\"é"')
        .replace('"C0"', '"()"')
        .replace('"C1"', '"(é"')
        .replace('"G1"', '"*é"')
    )
    assert document != COPIED and translate(document).proof_file() == translate(COPIED).proof_file()
    (path := tmp_path / "c.json").write_text(json.dumps(document))
    status, out, _ = ckverify("check", "--coq", path)
    assert status == 0 and "eigen_on_genotypes [3; 2]%nat 0.05" in out and "Genotype [2; 1]%Z 1.5]" in out
    assert "numbered from 0" in out and "(within 1.80625916899 1.80625916900)" in out
    assert out.count("Coq leaves out") == len(document["claim"]) - 1


def test_every_other_part_of_a_claim_is_left_out():
    for document in SAMPLES:
        assert len(translate(document).omitted) == len(document["claim"]) - 1
        assert translate(mean_alone(document)).omitted == ()


def test_a_range_is_proved_at_the_corners_that_are_covered(tmp_path):
    both, irrational = translate(frozen("range-classes")), frozen("eigen")
    assert both.omitted == (BETWEEN,) and both.theorem.count("at_equilibrium") == 2
    for end, corners in {"least": (irrational, ONE_WAY), "greatest": (ONE_WAY, irrational)}.items():
        one = translate(between(*corners))
        assert one.theorem == translate(ONE_WAY).theorem
        assert one.omitted[0] == BETWEEN and one.omitted[1].startswith(f"the {end} corner: ")
    with pytest.raises(Undecided, match="uses exp"):
        translate(between(irrational, irrational))
    written = export(between(frozen("equilibrium-level"), frozen("equilibrium-binomial-shift")), tmp_path, "range")
    assert {"Checker", "BinomialChecker"} <= {path.stem for path in written}


def test_only_what_is_needed_is_compiled():
    assert not {"Checker", "Existence", "Paper"} & {*library.in_build_order(translate(SCALED).modules)}


def test_beyond_the_limits(ckverify):
    def table(count, letters):
        rows = [f"{i:0{len(letters)}b}" for i in range(count)]
        return {**COPIED, "model": {**COPIED["model"], "N": str(len(letters)), "letters": letters, "genotypes": rows}}

    longer = changed(changed(ONE_WAY, "model.landscape", {"type": "additive"}), "model.N", str(perron.LENGTH + 1))
    for document, cause in [
        (table(perron.GENOTYPES + 1, ["01"] * 11), "number of genotypes"),
        (table(1_000, ["01"] * 101), "number of letters"),
        (table(1_000, ["01"] * 10 + ["012"]), "unequal alphabets"),
        (longer, "N is"),
        (changed(SCALED, "witness.digits", str(perron.DIGITS + 1)), "digits"),
    ]:
        with pytest.raises(Undecided, match=f"{cause}.* beyond Coq's limit of"):
            translate(document)
    status, out, err = ckverify("check", "--coq", FROZEN / "eigen.json")
    assert status == 3 and "uses exp" in out + err


@pytest.mark.parametrize("text", ["1 *). Axiom a : False. (*", "١", None, {}])
def test_no_text_reaches_coq(text):
    for document in map(mean_alone, (SPLIT, ONE_WAY)):
        for path in places(document):
            if not path.startswith(("witness.slack", "claim.frequencies")):  # which Coq does not read
                with pytest.raises(Rejected):
                    translate(changed(document, path, text))


def test_the_definitions_are_the_textbook_matrices(run_coq):
    table = "[3; 1; 2]%nat u [Genotype [0; 0; 0]%Z a; Genotype [2; 0; 0]%Z b; Genotype [2; 0; 1]%Z c]"
    matrices = {
        f"crow_kimura_on_genotypes {table}": [
            ["A - 2 * U / 3", "U / 6", "0"],
            ["U / 6", "B - 2 * U / 3", "U / 3"],
            ["0", "U / 3", "C - 2 * U / 3"],
        ],
        f"eigen_on_genotypes {table}": [
            ["(1 - U) ^ 2 * A", "U / 2 * (1 - U) * B", "U / 2 * U * C"],
            ["U / 2 * (1 - U) * A", "(1 - U) ^ 2 * B", "(1 - U) * U * C"],
            ["U / 2 * U * A", "(1 - U) * U * B", "(1 - U) ^ 2 * C"],
        ],
        "eigen_on_classes 2 (Listed [a; b; c]) u v": [
            ["(1 - U) ^ 2 * A", "(1 - U) * V * B", "V ^ 2 * C"],
            ["2 * U * (1 - U) * A", "((1 - U) * (1 - V) + U * V) * B", "2 * V * (1 - V) * C"],
            ["U ^ 2 * A", "U * (1 - V) * B", "(1 - V) ^ 2 * C"],
        ],
    }
    names = "".join(f"let {name.upper()} := value {name} in " for name in "abcuv")
    goals = "".join(
        f"Goal forall a b c u v, {names}element ({matrix}) {i} {j} = {rows[i][j]}. "
        "Proof. intros. cbv -[Rplus Rminus Rmult Rdiv Rinv Ropp IZR value]. field. Qed. Check I.\n"
        for matrix, rows in matrices.items()
        for i in range(3)
        for j in range(3)
    )
    assert run_coq(f"From CrowKimura Require Import Matrices.\n{goals}", "Matrices").count("True") == 27
