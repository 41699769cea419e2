(** Remark 3.4: the classes before a fittest class are empty in the limit, for every mutation rate.

    The paper takes a to be the last maximum of the landscape. Only r_i <= r_a for i < a is needed. *)

From CrowKimura Require Import LargeN.

Section FiniteN.
  Context {N a : Z} {r : Z -> R} {mu lambda : R} {p : Z -> R}.
  Context (Hmu : 0 < mu) (Ha : (1 <= a <= N)%Z) (fittest : forall i, (0 <= i < a)%Z -> r i <= r a).
  Context (He : equilibrium (crow_kimura N r mu mu) lambda p).

  (** If lambda + mu - r_a <= 2 sigma, drop the inflow from above. If not, [below] never rises past sigma. *)
  Lemma below_before_peak i : (0 <= i <= a)%Z -> below N r mu p i <= 2 * sigma N mu a + r a - r i.
  Proof.
    intros Hi. assert (HN : (1 <= N)%Z) by lia. pose proof (sigma_nonneg N mu a Hmu) as Hsigma.
    destruct (Rle_or_lt (lambda + mu - r a) (2 * sigma N mu a)).
    - generalize (below_le_gap HN Hmu He i ltac:(lia)). lra.
    - assert (r i <= r a) by (destruct (Z.eq_dec i a) as [->|]; [lra | apply fittest; lia]).
      enough (below N r mu p i <= sigma N mu a) by lra.
      apply (below_le HN Hmu He a); try easy. intros j Hj.
      generalize (beta_le_sigma N mu a j Hj ltac:(lia)) (fittest j Hj). nra.
  Qed.

  Lemma flow_before_peak i :
    (1 <= i <= a)%Z ->
    forward (crow_kimura N r mu mu) (i - 1) * p (i - 1)%Z <= (2 * sigma N mu a + r a - r i) * p i.
  Proof.
    intros Hi. rewrite (below_flow He) by lia.
    apply Rmult_le_compat_r; [apply Rlt_le, (frequency_pos He); simpl | apply below_before_peak]; lia.
  Qed.
End FiniteN.

(** f_(i-1) p_(i-1) <= (2 mu sqrt (a / N) + r_a - r_i) p_i, for every N. *)
Theorem remark_3_4_inequality (N a : Z) (r : Z -> R) (mu : R) :
  0 < mu -> (1 <= a <= N)%Z -> (forall i, (0 <= i < a)%Z -> r i <= r a) ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p =>
    forall i, (1 <= i <= a)%Z ->
    mu * (IZR N - IZR (i - 1)) / IZR N * p (i - 1)%Z <= (2 * mu * sqrt (IZR a / IZR N) + r a - r i) * p i).
Proof.
  intros Hmu Ha fittest. apply at_crow_kimura; [lia | easy |]. intros lambda p He.
  rewrite (Rmult_assoc 2). exact (flow_before_peak Hmu Ha fittest He).
Qed.

(** The case i = a, in which neither mu nor the landscape is left. *)
Theorem remark_3_4_neighbour (N a : Z) (r : Z -> R) (mu : R) :
  0 < mu -> (1 <= a <= N)%Z -> (forall i, (0 <= i < a)%Z -> r i <= r a) ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p =>
    p (a - 1)%Z <= 2 * sqrt (IZR a * IZR N) / (IZR N - IZR a + 1) * p a).
Proof.
  intros Hmu Ha fittest. apply at_crow_kimura; [lia | easy |]. intros lambda p He.
  assert (1 <= IZR a <= IZR N) by (split; apply IZR_le; lia).
  assert (root : sqrt (IZR a * IZR N) = sqrt (IZR a / IZR N) * IZR N).
  { rewrite <- (sqrt_pow2 (IZR N)) at 3 by lra. rewrite <- sqrt_mult_alt by (apply Rlt_le, Rdiv_lt_0_compat; lra).
    f_equal. field. lra. }
  apply Rmult_le_reg_l with (forward (crow_kimura N r mu mu) (a - 1)).
  - apply forward_pos; [apply crow_kimura_irreducible | simpl]; auto; lia.
  - apply Rle_trans with (1 := flow_before_peak Hmu Ha fittest He a ltac:(lia)). right.
    unfold sigma. simpl. rewrite root, minus_IZR. field. lra.
Qed.

Section Limit.
  Context (a : Z) (r : Z -> R) (mu : R) (Hmu : 0 < mu) (fittest : forall i, (0 <= i < a)%Z -> r i <= r a).

  (** This is 0 at i = a, and it is all that the inequality needs of class i in order to empty class i - 1. *)
  Let load i : Z -> (Z -> R) -> R := fun _ p => (r a - r i) * p i.

  Lemma previous_class_vanishes i :
    (0 <= i < a)%Z -> vanishes r mu (load (i + 1)) -> vanishes r mu (fun _ p => p i).
  Proof.
    intros Hi H. apply vanishing_flow; [easy | lia |]. intros eps Heps.
    destruct (H (eps / 2)) as [N1 small_load]; [lra|].
    destruct (sigma_small mu a (eps / 4)) as [N2 small_sigma]; [easy | lia | lra |].
    exists (Z.max a (Z.max N1 N2)). intros N HN lambda p He. assert (Ha : (1 <= a <= N)%Z) by lia.
    generalize (flow_before_peak Hmu Ha fittest He (i + 1) ltac:(lia)) (frequency_le_1 He (i + 1) ltac:(simpl; lia)).
    generalize (small_load N ltac:(lia) lambda p He) (small_sigma N ltac:(lia)) (sigma_nonneg N mu a Hmu).
    unfold load. rewrite Z.add_simpl_r. nra.
  Qed.

  Lemma load_vanishes : forall i, (0 <= i <= a)%Z -> vanishes r mu (load i).
  Proof.
    apply downward.
    - intros eps Heps. exists 0%Z. unfold load. intros. lra.
    - intros i Hi IH eps Heps. pose proof (fittest i Hi).
      set (delta := eps / (r a - r i + 1)).
      assert (0 < delta) by (apply Rdiv_lt_0_compat; lra).
      assert (eps = (r a - r i + 1) * delta) by (unfold delta; field; lra).
      destruct (previous_class_vanishes i Hi IH delta) as [N0 small]; [easy|].
      exists N0. intros N HN lambda p He. generalize (small N HN lambda p He). unfold load. nra.
  Qed.
End Limit.

(** p_i tends to 0 as N grows, for each i < a. *)
Theorem remark_3_4 (a : Z) (r : Z -> R) (mu : R) :
  0 < mu -> (forall i, (0 <= i < a)%Z -> r i <= r a) ->
  forall i, (0 <= i < a)%Z ->
  forall eps, 0 < eps -> exists N0, forall N, (N0 <= N)%Z ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p => 0 < p i < eps).
Proof.
  intros Hmu fittest i Hi. apply class_empties; [easy | lia |].
  apply (previous_class_vanishes a); auto. apply load_vanishes; auto. lia.
Qed.
