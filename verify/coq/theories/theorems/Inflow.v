(** The equilibrium for equal mutation rates, as a continued fraction.

    Divide row i of the eigenvalue problem by p_i. The inflows from the two neighbours, [below i] and [above i], then
    add up to lambda + mu - r_i, and above i * below (i + 1) is the known number [beta i]. So a bound on lambda and on
    [below i] gives a bound on [below (i + 1)], starting from below 0 = 0. *)

From CrowKimura Require Export Balance.
From CrowKimura Require Import Existence.

Lemma at_crow_kimura N r mu (property : R -> (Z -> R) -> Prop) :
  (1 <= N)%Z -> 0 < mu ->
  (forall lambda p, equilibrium (crow_kimura N r mu mu) lambda p -> property lambda p) ->
  at_equilibrium (crow_kimura N r mu mu) property.
Proof. split; auto using equilibrium_exists, crow_kimura_irreducible. Qed.

(** The product of the rates from i to i + 1 and back. *)
Definition beta (N : Z) (mu : R) (i : Z) : R := (mu / IZR N) ^ 2 * IZR ((N - i) * (i + 1)).

Lemma beta_le N mu i k : ((N - i) * (i + 1) <= k)%Z -> beta N mu i <= (mu / IZR N) ^ 2 * IZR k.
Proof. intros H. apply Rmult_le_compat_l; auto using pow2_ge_0, IZR_le. Qed.

Definition below N r mu p i := from_below (crow_kimura N r mu mu) p i / p i.
Definition above N r mu p i := from_above (crow_kimura N r mu mu) p i / p i.

Section Inflow.
  Context {N : Z} {r : Z -> R} {mu lambda : R} {p : Z -> R}.
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (crow_kimura N r mu mu) lambda p).
  Local Notation m := (crow_kimura N r mu mu).
  Local Notation below := (below N r mu p).
  Local Notation above := (above N r mu p).

  Let Hm : irreducible m := crow_kimura_irreducible N r mu mu HN Hmu Hmu.
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  Lemma below_first : below 0 = 0.
  Proof. apply Rmult_0_l. Qed.

  Lemma below_flow i : (0 < i <= N)%Z -> forward m (i - 1) * p (i - 1)%Z = below i * p i.
  Proof.
    intros Hi. unfold Inflow.below, from_below. compare_classes.
    field. apply Rgt_not_eq, (frequency_pos He). simpl. lia.
  Qed.

  Lemma below_nonneg i : (0 <= i <= N)%Z -> 0 <= below i.
  Proof.
    intros Hi. unfold Inflow.below, from_below. compare_classes; [|lra].
    apply Rlt_le, Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [apply (forward_pos Hm)|]|];
      try apply (frequency_pos He); simpl; lia.
  Qed.

  Lemma above_pos i : (0 <= i < N)%Z -> 0 < above i.
  Proof.
    intros Hi. unfold Inflow.above, from_above. change (size m) with N. compare_classes.
    apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [apply (backward_pos Hm)|]|];
      try apply (frequency_pos He); simpl; lia.
  Qed.

  Lemma inflow_sum i : (0 <= i <= N)%Z -> below i + above i = lambda + mu - r i.
  Proof.
    intros Hi. pose proof (frequency_pos He i Hi). unfold Inflow.below, Inflow.above.
    rewrite <- Rdiv_plus_distr, (balance He i Hi). simpl. field. lra.
  Qed.

  Lemma inflow_product i : (0 <= i < N)%Z -> above i * below (i + 1) = beta N mu i.
  Proof.
    intros Hi. assert (0 < p i /\ 0 < p (i + 1)%Z) by (split; apply (frequency_pos He); simpl; lia).
    unfold Inflow.below, Inflow.above, from_below, from_above, beta. simpl. compare_classes.
    rewrite Z.add_simpl_r, mult_IZR, minus_IZR. field. lra.
  Qed.

  Lemma below_le_gap i : (0 <= i <= N)%Z -> below i <= lambda + mu - r i.
  Proof.
    intros Hi. rewrite <- inflow_sum by easy. destruct (Z.eq_dec i N) as [->|].
    - unfold Inflow.above, from_above. simpl. compare_classes. lra.
    - generalize (above_pos i ltac:(lia)). lra.
  Qed.

  (** One step of the continued fraction from lower bounds ... *)
  Lemma below_next_ge i y gap :
    (0 <= i < N)%Z -> y <= below i -> lambda + mu - r i <= gap ->
    0 < gap - y /\ beta N mu i <= below (i + 1) * (gap - y).
  Proof.
    intros Hi Hy Hgap. rewrite <- inflow_product by easy.
    generalize (inflow_sum i ltac:(lia)) (above_pos i Hi) (below_nonneg (i + 1) ltac:(lia)). nra.
  Qed.

  (** ... and a constant upper bound that every step up to class a preserves. *)
  Lemma below_le a y :
    (a <= N)%Z -> 0 <= y -> (forall i, (0 <= i < a)%Z -> beta N mu i <= y * (lambda + mu - r i - y)) ->
    forall i, (0 <= i <= a)%Z -> below i <= y.
  Proof.
    intros Ha Hy H. apply upward; [now rewrite below_first|]. intros i Hi IH. specialize (H i Hi).
    rewrite <- inflow_product, <- inflow_sum in H by lia.
    apply Rmult_le_reg_l with (above i); [apply above_pos; lia | nra].
  Qed.
End Inflow.
