(** The central peak in the terms of Named.v: its symmetry, and the rows counted from the centre. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Export Named Inflow.
From CrowKimura Require Import Comparison Mirror CentralPeak.

Lemma peak_model_at mu A : peak_model mu (2 * A) = crow_kimura (2 * A) (peak_at A) mu mu.
Proof. unfold peak_model, peak_at. f_equal. extensionality i. now compare_classes. Qed.

Lemma at_peak mu A (property : R -> (Z -> R) -> Prop) :
  (1 <= A)%Z -> 0 < mu -> (forall lambda p, equilibrium (peak_model mu (2 * A)) lambda p -> property lambda p) ->
  at_equilibrium (peak_model mu (2 * A)) property.
Proof. intros HA. apply at_crow_kimura. lia. Qed.

Lemma centred_at A p n : centred (2 * A) p n = p (A + n)%Z.
Proof. unfold centred. now rewrite Z.mul_comm, Z.div_mul. Qed.

(** The inflows to class A + n from its outer and its inner neighbour, per unit of its frequency. *)
Definition outer mu A p n := above (2 * A) (peak_at A) mu p (A + n).
Definition inner mu A p n := below (2 * A) (peak_at A) mu p (A + n).

Section Equilibrium.
  Context {A : Z} {mu lambda : R} {p : Z -> R}.
  Context (HA : (1 <= A)%Z) (Hmu : 0 < mu) (He : equilibrium (peak_model mu (2 * A)) lambda p).
  Local Set Default Proof Using "HA Hmu He".
  Local Notation outer := (outer mu A p).
  Local Notation inner := (inner mu A p).

  Let HN : (1 <= 2 * A)%Z := ltac:(lia).
  Let A_pos : 0 < IZR A := IZR_lt 0 A ltac:(lia).
  Let Hm := crow_kimura_irreducible (2 * A) (peak_at A) mu mu HN Hmu Hmu.

  Lemma at_centre : equilibrium (crow_kimura (2 * A) (peak_at A) mu mu) lambda p.
  Proof. now rewrite <- peak_model_at. Qed.

  Lemma peak_pos n : (- A <= n <= A)%Z -> 0 < p (A + n)%Z.
  Proof. intros Hn. apply (frequency_pos He). cbn [size peak_model crow_kimura]. lia. Qed.

  Lemma peak_symmetric n : (- A <= n <= A)%Z -> p (A - n)%Z = p (A + n)%Z.
  Proof.
    intros Hn. pose proof (mirror_equilibrium Hm at_centre) as Hq. rewrite peak_mirror in Hq.
    rewrite (proj2 (equilibrium_unique _ _ _ _ _ Hm at_centre Hq)); unfold reversed; cbn [size crow_kimura]; [f_equal|];
      lia.
  Qed.

  Lemma peak_frequency : p A = lambda.
  Proof.
    rewrite (mean_fitness Hm at_centre), (sum_around _ 0 A), !sum_zero; cbn [size fitness crow_kimura]; unfold peak_at;
      intros; compare_classes; lia || ring.
  Qed.

  Lemma peak_mean_range : 0 < lambda <= 1.
  Proof.
    rewrite <- peak_frequency.
    split; [apply (frequency_pos He) | apply (frequency_le_1 He)]; cbn [size peak_model crow_kimura]; lia.
  Qed.

  Lemma outer_last : outer A = 0.
  Proof. unfold PeakSymmetry.outer, above, from_above. cbn [size crow_kimura]. compare_classes. lra. Qed.

  Lemma outer_nonneg n : (0 <= n <= A)%Z -> 0 <= outer n.
  Proof.
    intros Hn.
    destruct (Z.eq_dec n A) as [->|]; [rewrite outer_last; lra | apply Rlt_le, (above_pos HN Hmu at_centre); lia].
  Qed.

  Lemma outer_ratio n :
    (0 <= n < A)%Z -> outer n = mu * IZR (A + n + 1) / IZR (2 * A) * (p (A + (n + 1))%Z / p (A + n)%Z).
  Proof.
    intros Hn. unfold PeakSymmetry.outer, above, from_above. cbn [size backward crow_kimura]. compare_classes.
    rewrite Z.add_assoc. apply Rmult_assoc.
  Qed.

  Lemma inner_ratio n :
    (0 <= n < A)%Z -> inner (n + 1) * (p (A + (n + 1))%Z / p (A + n)%Z) = mu * IZR (A - n) / IZR (2 * A).
  Proof.
    intros Hn. generalize (peak_pos n ltac:(lia)) (peak_pos (n + 1) ltac:(lia)).
    unfold PeakSymmetry.inner, below, from_below. cbn [forward crow_kimura]. compare_classes.
    replace (A + (n + 1) - 1)%Z with (A + n)%Z by lia. rewrite !minus_IZR, plus_IZR, mult_IZR. intros. field. lra.
  Qed.

  Lemma outer_first : 2 * outer 0 = lambda + mu - 1.
  Proof.
    generalize (inflow_sum HN at_centre (A + 0) ltac:(lia)). unfold peak_at at 3. compare_classes. intros <-.
    unfold PeakSymmetry.outer, above, below, from_above, from_below. cbn [size forward backward crow_kimura].
    compare_classes.
    rewrite Z.add_0_r, peak_symmetric, minus_IZR, plus_IZR, mult_IZR by lia. unfold Rdiv. ring.
  Qed.

  Lemma inner_outer n : (0 <= n < A)%Z -> inner (n + 1) + outer (n + 1) = lambda + mu.
  Proof. intros Hn. etransitivity; [apply (inflow_sum HN at_centre); lia|]. unfold peak_at. compare_classes. ring. Qed.

  Lemma outer_inner n :
    (0 <= n < A)%Z -> outer n * inner (n + 1) = (mu / IZR (2 * A)) ^ 2 * IZR ((A - n) * (A + n + 1)).
  Proof.
    intros Hn. unfold PeakSymmetry.inner, PeakSymmetry.outer. rewrite Z.add_assoc, (inflow_product HN at_centre) by lia.
    unfold beta. do 3 f_equal. lia.
  Qed.

  Lemma inner_pos n : (0 <= n < A)%Z -> 0 < inner (n + 1).
  Proof.
    intros Hn. pose proof (Rdiv_lt_0_compat _ _ (peak_pos (n + 1) ltac:(lia)) (peak_pos n ltac:(lia))) as ratio.
    apply Rmult_lt_reg_r with (1 := ratio). rewrite Rmult_0_l, inner_ratio by easy.
    apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [easy|]|]; apply IZR_lt; lia.
  Qed.

  (** The closure of the continued fraction: the inflow from outside is at most the forward rate. *)
  Lemma outer_le_forward n : (0 <= n <= A)%Z -> outer n <= mu * IZR (A - n) / IZR (2 * A).
  Proof.
    revert n. apply downward; [rewrite outer_last, Z.sub_diag; lra|]. intros n Hn IH.
    pose proof (inner_outer n Hn). pose proof peak_mean_range. pose proof (outer_nonneg n ltac:(lia)).
    set (b := mu * IZR (A + n + 1) / IZR (2 * A)).
    assert (0 < b) by (apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [easy|]|]; apply IZR_lt; lia).
    assert (b + mu * IZR (A - (n + 1)) / IZR (2 * A) = mu)
      by (unfold b; rewrite mult_IZR, minus_IZR, !plus_IZR; field; lra).
    apply Rmult_le_reg_r with b; [easy|].
    apply Rle_trans with (outer n * inner (n + 1)); [apply Rmult_le_compat_l; lra|].
    rewrite outer_inner by easy. unfold b. rewrite !mult_IZR. right. field. lra.
  Qed.
End Equilibrium.
