(** Statements that hold for all large N. *)

From CrowKimura Require Export Inflow.

Definition for_large (P : Z -> Prop) : Prop := exists N0, forall N, (N0 <= N)%Z -> P N.

Lemma large_enough c eps : 0 < eps -> for_large (fun N => c / IZR N < eps).
Proof.
  intros Heps. exists (Z.max 1 (up (c / eps))). intros N HN. destruct (archimed (c / eps)) as [Hup _].
  assert (1 <= IZR N /\ IZR (up (c / eps)) <= IZR N) by (split; apply IZR_le; lia).
  replace (c / IZR N) with (c / eps * (eps / IZR N)) by (field; lra).
  replace eps with (IZR N * (eps / IZR N)) at 3 by (field; lra).
  apply Rmult_lt_compat_r; [apply Rdiv_lt_0_compat|]; lra.
Qed.

(** The square root of every [beta i] with i < a is at most [sigma], which tends to 0. *)
Definition sigma (N : Z) (mu : R) (a : Z) : R := mu * sqrt (IZR a / IZR N).

Lemma sigma_nonneg N mu a : 0 < mu -> 0 <= sigma N mu a.
Proof. intros Hmu. apply Rmult_le_pos; [lra | apply sqrt_pos]. Qed.

Lemma beta_le_sigma N mu a i : (0 <= i < a)%Z -> (a <= N)%Z -> beta N mu i <= sigma N mu a ^ 2.
Proof.
  intros Hi Ha. assert (0 < IZR a /\ 0 < IZR N) as [] by (split; apply IZR_lt; lia).
  apply Rle_trans with (1 := beta_le N mu i (N * a) ltac:(nia)). right. unfold sigma.
  rewrite Rpow_mult_distr, pow2_sqrt, mult_IZR by now apply Rlt_le, Rdiv_lt_0_compat. field. lra.
Qed.

Lemma sigma_small mu a eps : 0 < mu -> (0 <= a)%Z -> 0 < eps -> for_large (fun N => sigma N mu a < eps).
Proof.
  intros Hmu Ha Heps. destruct (large_enough (mu ^ 2 * IZR a) (eps ^ 2)) as [N0 H]; [nra|].
  exists (Z.max 1 N0). intros N HN. specialize (H N ltac:(lia)). apply IZR_le in Ha.
  assert (0 < / IZR N) by (apply Rinv_0_lt_compat, IZR_lt; lia).
  enough (sigma N mu a ^ 2 < eps ^ 2) by nra. unfold sigma. rewrite Rpow_mult_distr, pow2_sqrt; nra.
Qed.

(** The quantity [g N p], taken at the equilibrium for length N, ends up below every positive number. *)
Definition vanishes (r : Z -> R) (mu : R) (g : Z -> (Z -> R) -> R) : Prop :=
  forall eps, 0 < eps ->
  for_large (fun N => forall lambda p, equilibrium (crow_kimura N r mu mu) lambda p -> g N p < eps).

(** A fixed class mutates forwards at a rate near mu, so it empties if that flow dries up. *)
Lemma vanishing_flow r mu i :
  0 < mu -> (0 <= i)%Z ->
  vanishes r mu (fun N p => forward (crow_kimura N r mu mu) i * p i) -> vanishes r mu (fun _ p => p i).
Proof.
  intros Hmu Hi H eps Heps. destruct (H (mu / 2 * eps)) as [N0 flow]; [nra|].
  exists (Z.max (2 * i + 1) N0). intros N HN lambda p He. specialize (flow N ltac:(lia) lambda p He).
  assert (0 < IZR N /\ IZR (2 * i) < IZR N) as [N_pos half] by (split; apply IZR_lt; lia). rewrite mult_IZR in half.
  enough (mu / 2 <= forward (crow_kimura N r mu mu) i) by nra.
  apply Rmult_le_reg_r with (1 := N_pos). simpl. field_simplify; nra.
Qed.

(** [vanishes], spelt out in the terms of Spec.v. *)
Lemma class_empties r mu i :
  0 < mu -> (0 <= i)%Z -> vanishes r mu (fun _ p => p i) ->
  forall eps, 0 < eps -> exists N0, forall N, (N0 <= N)%Z ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p => 0 < p i < eps).
Proof.
  intros Hmu Hi H eps Heps. destruct (H eps Heps) as [N0 small]. exists (Z.max (i + 1) N0). intros N HN.
  apply at_crow_kimura; [lia | easy |]. intros lambda p He.
  split; [apply (frequency_pos He); simpl | apply (small N) with (2 := He)]; lia.
Qed.
