(** The eigenvalue problem of Section 2: its rows (2.1), its symmetry, and its generating function (2.4). *)

From CrowKimura Require Export Motion.
From CrowKimura Require Import LargeN Comparison Mirror PowerSums.

(** An empty class would receive nothing from its neighbours, so that all classes would be empty. *)
Lemma nonnegative_equilibrium m lambda p :
  irreducible m -> population (size m) p -> (forall i, (0 <= i <= size m)%Z -> balanced m lambda p i) ->
  equilibrium m lambda p.
Proof.
  intros Hm [nonneg one] rows. split; [|split; [exact one | intros; apply row; auto]].
  intros k Hk. destruct (nonneg k Hk) as [|empty]; [easy|]. exfalso.
  assert (spread : forall i, (0 <= i <= size m)%Z -> p i = 0 -> from_below m p i = 0 /\ from_above m p i = 0).
  { intros i Hi E. generalize (rows i Hi). unfold balanced. rewrite E.
    enough (0 <= from_below m p i /\ 0 <= from_above m p i) by lra. unfold from_below, from_above.
    split; compare_classes; try lra; (apply Rmult_le_pos; [apply Rlt_le, Hm | apply nonneg]; lia). }
  rewrite over_sum, sum_zero in one; [lra | | lia]. intros i Hi. destruct (Z_le_gt_dec k i).
  - apply (upward (fun i => p i = 0) k (size m)); [easy | | lia]. intros j Hj [_ E]%spread; [|lia]. revert E.
    unfold from_above. compare_classes. generalize (backward_pos Hm (j + 1) ltac:(lia)). nra.
  - apply (downward (fun i => p i = 0) 0 k); [easy | | lia]. intros j Hj [E _]%spread; [|lia]. revert E.
    unfold from_below. rewrite Z.add_simpl_r. compare_classes. generalize (forward_pos Hm j ltac:(lia)). nra.
Qed.

Lemma equilibrium_population m lambda p : equilibrium m lambda p -> population (size m) p.
Proof. intros He. split; [intros; apply Rlt_le|]; now apply He. Qed.

(** Row i of (2.1), with m_i = N r_i and the mean fitness N lambda. *)
Theorem equilibrium_rows N r mu :
  (1 <= N)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura N r mu mu) (fun lambda p =>
    lambda = average N r p /\
    forall i, (0 <= i <= N)%Z -> IZR N * r i * p i + mu * applied N (Q_entry N) p i = IZR N * lambda * p i).
Proof.
  intros HN Hmu. apply at_crow_kimura; auto. intros lambda p He. assert (0 < IZR N) by (apply IZR_lt; lia).
  unfold average, applied. split.
  - rewrite over_sum by lia. exact (mean_fitness (crow_kimura_irreducible N r mu mu HN Hmu Hmu) He).
  - intros i Hi. rewrite (Rmult_assoc _ lambda), <- (proj2 (proj2 He) i Hi), total_sum, over_sum by (simpl; lia).
    rewrite <- (sum_diagonal N (fun j => IZR N * r j)), <- !sum_scal, <- sum_plus by easy. apply sum_ext. intros j _.
    unfold diagonal_matrix, Q_entry, matrix. simpl. compare_classes; field; lra.
Qed.

(** A landscape that reads the same from both ends has such an equilibrium. *)
Theorem equilibrium_symmetric N r mu :
  (1 <= N)%Z -> 0 < mu -> (forall i, (0 <= i <= N)%Z -> r (N - i)%Z = r i) ->
  at_equilibrium (crow_kimura N r mu mu) (fun _ p => forall i, (0 <= i <= N)%Z -> p (N - i)%Z = p i).
Proof.
  intros HN Hmu same. apply at_crow_kimura; auto. intros lambda p He.
  pose proof (crow_kimura_irreducible N r mu mu HN Hmu Hmu) as Hm.
  refine (proj2 (equilibrium_unique _ lambda (reversed N p) _ _ Hm _ He)).
  pose proof (mirror_equilibrium Hm He) as He'. split; [|split]; try apply He'.
  intros i Hi. apply row; [easy|]. generalize (balance He' i Hi). unfold balanced, from_below, from_above. simpl.
  unfold reversed. rewrite same, !minus_IZR by easy. compare_classes; lra.
Qed.

(** Example 3.8 *)
Theorem central_peak_symmetric A mu :
  (1 <= A)%Z -> 0 < mu ->
  at_equilibrium (crow_kimura (2 * A) (fun i => if (i =? A)%Z then 1 else 0) mu mu) (fun _ p =>
    forall n, (0 <= n <= A)%Z -> p (A + n)%Z = p (A - n)%Z).
Proof.
  intros HA Hmu. destruct (equilibrium_symmetric (2 * A) (fun i => if (i =? A)%Z then 1 else 0) mu) as [some all];
    [lia | easy | intros; now compare_classes |].
  split; [easy|]. intros lambda p He n Hn. rewrite <- (all lambda p He (A - n)%Z) by lia. f_equal. lia.
Qed.

(** * The generating function *)

Theorem generating_derivative N p s : derivable_pt_lim (generating N p) s (generating' N p s).
Proof.
  assert (term : forall k c, derivable_pt_lim (fun s => c * s ^ Z.to_nat (Z.of_nat k)) s
                               (IZR (Z.of_nat k) * c * s ^ Z.to_nat (Z.of_nat k - 1))).
  { intros k c. rewrite Nat2Z.id, <- INR_IZR_INZ, (Rmult_comm _ c), Rmult_assoc.
    replace (Z.to_nat _) with (pred k) by lia. apply (derivable_pt_lim_scal (fun s => s ^ k)), derivable_pt_lim_pow. }
  unfold generating, generating', over_classes. induction (Z.to_nat N) as [|n IH]; [apply (term O)|].
  exact (derivable_pt_lim_plus _ _ _ _ _ IH (term (S n) _)).
Qed.

Lemma generating_at_1 N p : generating N p 1 = over_classes N p.
Proof. apply sum_eq. intros. rewrite pow1. ring. Qed.

Lemma generating_vanishes N c : (forall s, generating N c s = 0) -> forall i, (0 <= i <= N)%Z -> c i = 0.
Proof.
  intros H i Hi. set (d n := if (Z.of_nat n <=? N)%Z then c (Z.of_nat n) else 0).
  enough (E : d (Z.to_nat i) = 0) by (revert E; unfold d; rewrite Z2Nat.id by lia; now compare_classes).
  eapply coefficients_vanish; [apply (series_finite d (Z.to_nat N)); intros; unfold d; now compare_classes|].
  intros s _. rewrite <- (H s). replace (generating N c s) with (sum_f_R0 (fun n => d n * s ^ n) (Z.to_nat N)).
  - apply series_finite. intros. unfold d. compare_classes. ring.
  - apply sum_eq. intros n Hn. unfold d. rewrite Nat2Z.id. now compare_classes.
Qed.

(** The coefficient of s^i in (2.4) is row i. *)
Lemma solves_2_4_rows N r mu lambda p :
  (1 <= N)%Z ->
  solves_2_4 N r mu lambda p <-> forall i, (0 <= i <= N)%Z -> balanced (crow_kimura N r mu mu) lambda p i.
Proof.
  intros HN. assert (0 < IZR N) by (apply IZR_lt; lia). set (m := crow_kimura N r mu mu).
  set (c i := from_below m p i + from_above m p i - (lambda - fitness m i + forward m i + backward m i) * p i).
  assert (E : forall s, IZR N * generating N c s =
    generating N (fun i => IZR N * r i * p i) s + mu * (1 - s ^ 2) * generating' N p s
      + - (mu * IZR N * (1 - s) + IZR N * lambda) * generating N p s).
  { intros s. unfold generating, generating'. rewrite !over_sum, <- !sum_scal, <- !sum_plus by lia.
    rewrite <- (Rmult_1_l (sum (fun i => _ + _) _ _)).
    apply by_parts with
      (w := fun i => IZR N * (from_below m p i * s ^ Z.to_nat i - from_above m p (i - 1) * s ^ Z.to_nat (i - 1)));
      [lia | | |]; unfold c, from_below, from_above; cbn [m crow_kimura size fitness forward backward].
    - rewrite Z.sub_add. compare_classes. lra.
    - rewrite Z.add_simpl_r. compare_classes. lra.
    - intros i Hi. rewrite Z.add_simpl_r, Z.sub_add. replace (Z.to_nat (i + 1)) with (S (Z.to_nat i)) by lia.
      destruct (Z.eq_dec i 0) as [-> |]; [|replace (Z.to_nat i) with (S (Z.to_nat (i - 1))) by lia];
        compare_classes; simpl; field; lra. }
  split.
  - intros solves i Hi. apply Rminus_diag_uniq, (generating_vanishes N c); [|easy].
    intros s. apply Rmult_eq_reg_l with (IZR N); [generalize (E s) (solves s)|]; lra.
  - intros rows s. specialize (E s). replace (generating N c s) with 0 in E; [lra|].
    unfold generating. rewrite over_sum, sum_zero; [easy | | lia]. intros i Hi. unfold c. rewrite (rows i Hi). ring.
Qed.

(** The solutions of (2.4) with P(1) = 1 and no negative coefficient are the equilibria. *)
Theorem generating_equilibrium N r mu lambda p :
  (1 <= N)%Z -> 0 < mu ->
  solves_2_4 N r mu lambda p /\ generating N p 1 = 1 /\ (forall i, (0 <= i <= N)%Z -> 0 <= p i) <->
  equilibrium (crow_kimura N r mu mu) lambda p.
Proof.
  intros HN Hmu. rewrite solves_2_4_rows, generating_at_1 by easy. split.
  - intros (rows & one & nonneg). apply nonnegative_equilibrium; [now apply crow_kimura_irreducible | easy ..].
  - intros He. split; [exact (balance He) | split; apply (equilibrium_population _ _ _ He)].
Qed.

(** So there is exactly one, even with the mean fitness as an unknown. *)
Theorem generating_unique N r mu :
  (1 <= N)%Z -> 0 < mu ->
  let solution lambda p :=
    solves_2_4 N r mu lambda p /\ generating N p 1 = 1 /\ (forall i, (0 <= i <= N)%Z -> 0 <= p i) in
  exists lambda p, solution lambda p /\
    forall lambda' p', solution lambda' p' -> lambda' = lambda /\ forall i, (0 <= i <= N)%Z -> p' i = p i.
Proof.
  intros HN Hmu solution. destruct (equilibrium_rows N r mu HN Hmu) as [(lambda & p & He) _].
  exists lambda, p. split; [now apply generating_equilibrium|]. intros lambda' p' He'%generating_equilibrium; auto.
  exact (equilibrium_unique _ _ _ _ _ (crow_kimura_irreducible N r mu mu HN Hmu Hmu) He' He).
Qed.

(** * The backward term *)

Lemma power_slope x n : 0 <= x <= 1 -> (1 - x) * INR n * x ^ pred n <= 1 - x ^ n.
Proof.
  intros Hx. induction n as [|[|n] IH]; [simpl; lra .. |]. rewrite S_INR. cbn [pred pow] in *.
  apply (Rmult_le_compat_l x) in IH; [|lra]. generalize (pow_incr x 1 (S n) Hx). rewrite pow1. cbn [pow]. nra.
Qed.

Theorem backward_term_bound N p s :
  (0 <= N)%Z -> population N p -> -1 <= s <= 1 -> Rabs ((1 - s ^ 2) * generating' N p s) <= 2.
Proof.
  intros HN [nonneg one] Hs. apply Rle_trans with (2 * over_classes N p); [|lra].
  unfold generating', over_classes. rewrite !scal_sum. eapply Rle_trans; [apply Rsum_abs|]. apply sum_Rle. intros n Hn.
  specialize (nonneg (Z.of_nat n) ltac:(lia)). replace (Z.to_nat _) with (pred n) by lia.
  assert (Hx : 0 <= Rabs s <= 1) by (split_Rabs; lra).
  rewrite <- INR_IZR_INZ, !Rabs_mult, <- RPow_abs, <- (pow2_abs s). set (x := Rabs s) in *.
  rewrite !Rabs_pos_eq by (auto using pos_INR; nra).
  assert ((1 + x) * ((1 - x) * INR n * x ^ pred n) <= 2).
  { generalize (power_slope x n Hx) (pow_le x n (proj1 Hx)). generalize ((1 - x) * INR n * x ^ pred n). intros. nra. }
  apply (Rmult_le_compat_l _ _ _ nonneg) in H. lra.
Qed.

(** Hypothesis H2, for any landscapes, which may depend on N. *)
Theorem backward_term_vanishes (r : Z -> Z -> R) mu s :
  0 < mu -> -1 <= s <= 1 ->
  tends every_length (fun N => crow_kimura N (r N) mu mu)
    (fun N _ p => mu / IZR N * (1 - s ^ 2) * generating' N p s) 0.
Proof.
  intros Hmu Hs eps Heps. destruct (large_enough (2 * mu) eps Heps) as [N0 small]. exists (Z.max 1 N0). intros N HN _.
  apply at_crow_kimura; [lia | easy |]. intros lambda p He%equilibrium_population.
  assert (0 < mu / IZR N) by (apply Rdiv_lt_0_compat; [|apply IZR_lt; lia]; easy).
  rewrite Rminus_0_r, Rmult_assoc, Rabs_mult, Rabs_pos_eq by lra.
  generalize (backward_term_bound N p s ltac:(lia) He Hs) (small N ltac:(lia)). nra.
Qed.
