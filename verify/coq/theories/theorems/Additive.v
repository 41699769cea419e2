(** The additive landscape of Example 3.6: the equilibrium is binomial at every N. *)

From CrowKimura Require Export BinomialFacts.
From CrowKimura Require Import Comparison LargeN.

Section Additive.
  Variable mu : R.
  Hypothesis Hmu : 0 < mu.
  Local Notation b := (additive_odds mu).
  Local Notation law N := (binomial_law N (mutant_fraction mu)).

  Lemma odds_equation : 0 < b /\ mu * (1 - b * b) = b.
  Proof.
    unfold additive_odds. pose proof (sqrt_pos (1 + 4 * mu ^ 2)).
    assert (square : sqrt (1 + 4 * mu ^ 2) * sqrt (1 + 4 * mu ^ 2) = 1 + 4 * (mu * mu)) by (rewrite sqrt_sqrt; nra).
    split; [apply Rdiv_lt_0_compat; lra|]. set (s := sqrt _) in *. field [square]. lra.
  Qed.

  Lemma law_pos N i : (0 <= i <= N)%Z -> 0 < law N i.
  Proof.
    intros Hi. destruct odds_equation as [Hb _]. unfold binomial_law, mutant_fraction.
    replace (1 - _) with (1 / (1 + b)) by (field; lra).
    repeat apply Rmult_lt_0_compat; [now apply binomial_pos | apply pow_lt, Rdiv_lt_0_compat; lra ..].
  Qed.

  Lemma law_next N i : (0 <= i < N)%Z -> IZR (i + 1) * law N (i + 1) = b * (IZR N - IZR i) * law N i.
  Proof.
    intros Hi. destruct odds_equation as [Hb _]. unfold binomial_law. rewrite <- !Rmult_assoc, binomial_next.
    replace (N - i)%Z with (N - (i + 1) + 1)%Z by lia. rewrite !pow_next by lia.
    set (q := mutant_fraction mu). set (x := q ^ _). set (y := (1 - q) ^ _). unfold q, mutant_fraction. field. lra.
  Qed.

  Lemma law_equilibrium N : (1 <= N)%Z -> equilibrium (additive_model mu N) (additive_mean mu) (law N).
  Proof.
    intros HN. destruct odds_equation as [Hb odds]. assert (0 < IZR N) by (apply IZR_lt; lia). repeat split.
    - apply law_pos.
    - rewrite total_sum by (simpl; lia). unfold binomial_law. cbn [size additive_model crow_kimura].
      now rewrite binomial_theorem, Rplus_minus, pow1 by lia.
    - intros i Hi. apply row; [easy|]. unfold balanced. simpl in Hi.
      replace (from_below _ _ i) with (mu / b / IZR N * (IZR i * law N i)).
      replace (from_above _ _ i) with (mu / IZR N * (b * (IZR N - IZR i) * law N i)).
      + simpl. unfold additive_mean. revert odds Hb. generalize b (law N i). intros c x odds Hc.
        assert (1 - c * c <> 0) by nra. replace mu with (c / (1 - c * c)) by (rewrite <- odds at 1; now field).
        field. lra.
      + unfold from_above. simpl. compare_classes; [rewrite <- law_next by lia | replace i with N by lia]; field; lra.
      + unfold from_below. simpl. compare_classes; [|replace i with 0%Z by lia; ring].
        generalize (law_next N (i - 1) ltac:(lia)). rewrite Z.sub_add. intros ->. field. lra.
  Qed.

  Lemma additive_equilibrium N (property : R -> (Z -> R) -> Prop) :
    (1 <= N)%Z -> (forall p, (forall i, (0 <= i <= N)%Z -> p i = law N i) -> property (additive_mean mu) p) ->
    at_equilibrium (additive_model mu N) property.
  Proof.
    intros HN H. apply at_crow_kimura; [easy ..|]. intros lambda p He.
    destruct (equilibrium_unique _ _ _ _ _ (crow_kimura_irreducible _ _ _ _ HN Hmu Hmu) He (law_equilibrium N HN))
      as [-> same]. now apply H.
  Qed.

  (** Class i + 1 holds at most 1, and many times more than class i. *)
  Lemma law_small N i : (0 <= i < N)%Z -> law N i <= IZR (i + 1) / b / IZR (N - i).
  Proof.
    intros Hi. destruct odds_equation as [Hb _].
    assert (0 < IZR (i + 1) /\ 0 < IZR (N - i)) as [] by (split; apply IZR_lt; lia).
    pose proof (frequency_le_1 (law_equilibrium N ltac:(lia)) (i + 1) ltac:(simpl; lia)).
    apply Rmult_le_reg_l with (b * IZR (N - i)); [nra|]. rewrite minus_IZR at 1. rewrite <- law_next by easy.
    replace (b * _ * _) with (IZR (i + 1)) by (field; lra). nra.
  Qed.

  Theorem additive_landscape : additive_solved mu.
  Proof.
    split; [|split].
    - intros N HN _. now apply additive_equilibrium.
    - intros eps Heps. exists 1%Z. intros N HN _. apply additive_equilibrium; [easy|]. intros p _.
      unfold mean. now rewrite Rminus_diag_eq, Rabs_R0.
    - intros i Hi eps Heps. destruct (large_enough (IZR (i + 1) / b) eps Heps) as [N0 small].
      exists (i + Z.max 1 N0)%Z. intros N HN _. apply additive_equilibrium; [lia|]. intros p ->; [|lia].
      generalize (law_pos N i ltac:(lia)) (law_small N i ltac:(lia)) (small (N - i)%Z ltac:(lia)).
      intros. rewrite Rabs_pos_eq; lra.
  Qed.
End Additive.
