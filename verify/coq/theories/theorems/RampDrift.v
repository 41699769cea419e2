(** Example 3.7 at a finite length: 1 << K << N does not make the equilibrium a Poisson law.

    With mu = 1/2, both min(i, K) under p and the Poisson law have a variance of at most K/2. Their means lie
    K (lambda - 1/2) apart, and the lower bound of the maximum principle shows that this can be far more than sqrt K. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Export RampSpec.
From CrowKimura Require Import Motion Inflow Comparison MaximumPrinciple Markov PowerSums.

Lemma poisson_nonneg mean a : 0 <= mean -> 0 <= poisson mean a.
Proof.
  intros H. repeat apply Rmult_le_pos; auto using pow_le, Rlt_le, Rinv_0_lt_compat, INR_fact_lt_0, exp_pos.
Qed.

Lemma poisson_variance mean n :
  0 <= mean <= INR n -> sum_f_R0 (fun a => poisson mean a * (INR a - mean) ^ 2) n <= mean.
Proof.
  intros [low high]. pose proof (exp_pos mean) as pos.
  assert (E : forall k, sum_f_R0 (fun a => poisson mean a * (INR a - mean) ^ 2) k =
                        mean * (sum_f_R0 (poisson mean) k - poisson mean k * (INR k - mean + 1))).
  { induction k as [|k IH]; [simpl; ring|]. rewrite !tech5, IH. unfold poisson at 2 3 5 6.
    rewrite fact_simpl, mult_INR, S_INR. cbn [pow]. generalize (pos_INR k) (INR_fact_lt_0 k). intros. field. lra. }
  assert (mass : sum_f_R0 (poisson mean) n <= 1).
  { apply sum_incr; [|auto using poisson_nonneg].
    apply (series_scale (/ exp mean) _ _ (proj2_sig (exist_exp mean))); [intros; unfold poisson; lra|].
    symmetry. now apply Rinv_l, Rgt_not_eq. }
  rewrite E. rewrite <- (Rmult_1_r mean) at 5. apply Rmult_le_compat_l; [easy|].
  generalize (poisson_nonneg mean n low). nra.
Qed.

(** Selection's gain, the variance of the fitness, is what mutation loses. *)
Lemma fitness_variance {N r mu lambda p} step :
  (1 <= N)%Z -> 0 < mu -> equilibrium (crow_kimura N r mu mu) lambda p ->
  (forall i, 0 <= r i - r (i + 1)%Z <= step) -> sum (fun i => p i * (r i - lambda) ^ 2) 0 N <= mu * step.
Proof.
  intros HN Hmu He falls. pose proof (crow_kimura_irreducible N r mu mu HN Hmu Hmu) as Hm.
  set (m := crow_kimura N r mu mu) in *. set (flow i := forward m i * p i - from_above m p i).
  rewrite (by_parts N 1 _ (fun i => flow i * (r i - r (i + 1)%Z))
             (fun i => (from_above m p (i - 1) - from_below m p i) * (r i - lambda))); [| lia | | |].
  - rewrite Rmult_1_l, <- (Rmult_1_r (mu * step)), <- (frequency_sum He), <- sum_scal by (simpl; lia).
    apply sum_le. intros i Hi. pose proof (frequency_pos He i Hi) as pos.
    enough (flow i <= mu * p i) by (generalize (falls i) (Rmult_lt_0_compat _ _ Hmu pos); nra).
    assert (0 <= from_above m p i).
    { unfold from_above. compare_classes; [|lra]. apply Rlt_le, Rmult_lt_0_compat; [apply Hm | apply He]; lia. }
    enough (forward m i <= mu) by (unfold flow; nra). assert (0 <= IZR i /\ 1 <= IZR N) by (split; apply IZR_le; lia).
    apply Rmult_le_reg_r with (IZR N); [lra|]. simpl. field_simplify; nra.
  - unfold from_above, from_below. rewrite Z.sub_add, (backward_first Hm). compare_classes; ring.
  - unfold from_above, from_below. rewrite Z.add_simpl_r, (forward_last Hm : forward m N = 0).
    change (size m) with N. compare_classes; ring.
  - intros i Hi. generalize (f_equal (Rmult (r i - lambda)) (balance He i Hi)). unfold flow, from_below, from_above.
    rewrite Z.add_simpl_r, Z.sub_add. change (size m) with N. change (fitness m i) with (r i). compare_classes; lra.
Qed.

(** Chebyshev's inequality for both laws at once, at one class. *)
Lemma overlap_bound p q y z D :
  0 <= p -> 0 <= q -> 0 < D -> D / 2 <= y \/ D / 2 <= z -> Rmin p q * D ^ 2 <= 4 * (p * y ^ 2 + q * z ^ 2).
Proof.
  intros Hp Hq HD far.
  assert (H : forall w x, Rmin p q <= w -> D / 2 <= x -> Rmin p q * D ^ 2 <= w * (4 * x ^ 2)).
  { intros w x Hw Hx. apply Rmult_le_compat; [now apply Rmin_glb | apply pow2_ge_0 | easy | nra]. }
  generalize (Rmult_le_pos _ _ Hp (pow2_ge_0 y)) (Rmult_le_pos _ _ Hq (pow2_ge_0 z)).
  destruct far as [far%(H p _ (Rmin_l p q)) | far%(H q _ (Rmin_r p q))]; lra.
Qed.

Lemma ramp_overlap K N lambda p :
  (1 <= K <= N)%nat -> equilibrium (fixed_landscape (ramp K) (1 / 2) (Z.of_nat N)) lambda p -> 1 / 2 < lambda ->
  (1 - distance_from_poisson N p (INR K / 2)) * (INR K * (lambda - 1 / 2)) ^ 2 <= 4 * INR K.
Proof.
  intros [HK HN] He above. pose proof (lt_0_INR K HK) as pos. pose proof (Rinv_0_lt_compat _ pos) as inverse.
  assert (spread : sum_f_R0 (fun a => p (Z.of_nat a) * (ramp K (Z.of_nat a) - lambda) ^ 2) N <= 1 / 2 * / INR K).
  { rewrite <- (Nat2Z.id N). fold (over_classes (Z.of_nat N) (fun i => p i * (ramp K i - lambda) ^ 2)).
    rewrite over_sum by lia. apply fitness_variance with (3 := He); [lia | lra |].
    intros i. unfold ramp, Rmax. rewrite plus_IZR. repeat destruct Rle_dec; lra. }
  pose proof (poisson_variance (INR K / 2) N ltac:(generalize (le_INR _ _ HN); lra)) as poisson_spread.
  apply (Rmult_le_compat_l _ _ _ (pow2_ge_0 (INR K))) in spread.
  replace (INR K ^ 2 * (1 / 2 * / INR K)) with (INR K / 2) in spread by (field; lra).
  eapply Rle_trans; [|apply (Rmult_le_compat_l 4); [lra|]; rewrite (double_var (INR K));
                      exact (Rplus_le_compat _ _ _ _ spread poisson_spread)].
  unfold distance_from_poisson. replace (1 - (1 - _)) with
    (sum_f_R0 (fun a => Rmin (p (Z.of_nat a)) (poisson (INR K / 2) a)) N) by ring.
  rewrite Rmult_comm, (scal_sum _ _ (INR K ^ 2)), <- plus_sum, !scal_sum. apply sum_Rle. intros a Ha.
  eapply Rle_trans; [apply (overlap_bound _ _ (INR K * (lambda - ramp K (Z.of_nat a))) (INR K / 2 - INR a)) | lra].
  - apply Rlt_le, He. simpl. lia.
  - apply poisson_nonneg. lra.
  - nra.
  - assert (E : INR K * (INR a / INR K) = INR a) by (field; lra). unfold ramp, Rmax. rewrite <- INR_IZR_INZ.
    destruct Rle_dec; [left; nra | lra].
Qed.

(** If D = K (lambda - 1/2) is positive, the distance is at least 1 - 4 K / D^2. *)
Theorem ramp_distance K N :
  (1 <= K <= N)%nat ->
  at_equilibrium (fixed_landscape (ramp K) (1 / 2) (Z.of_nat N)) (fun lambda p =>
    1 / 2 < lambda -> 1 - 4 * INR K / (INR K * (lambda - 1 / 2)) ^ 2 <= distance_from_poisson N p (INR K / 2)).
Proof.
  intros HK. apply at_crow_kimura; [lia | lra |]. intros lambda p He above.
  pose proof (ramp_overlap K N lambda p HK He above) as H. pose proof (lt_0_INR K (proj1 HK)).
  assert (pos : 0 < (INR K * (lambda - 1 / 2)) ^ 2) by (apply pow_lt; nra).
  apply Rmult_le_reg_r with (1 := pos). unfold Rdiv at 1.
  rewrite Rmult_minus_distr_r, (Rmult_assoc _ (/ _)), Rinv_l; lra.
Qed.

(** The classes from t^2 to 2 t^2 raise the mean fitness. *)
Lemma ramp_gain t M lambda p :
  (4 <= t)%nat -> 0 <= M -> 2 * M ^ 2 <= INR t ->
  equilibrium (fixed_landscape (ramp (t ^ 4)) (1 / 2) (Z.of_nat (t ^ 5))) lambda p ->
  M - 3 <= INR t ^ 2 * (lambda - 1 / 2).
Proof.
  intros Ht HM large He. assert (four : 4 <= INR t) by (rewrite INR_IZR_INZ; apply IZR_le; lia).
  assert (powers : forall k, IZR (Z.of_nat (t ^ k)) = INR t ^ k) by (intros; now rewrite <- INR_IZR_INZ, pow_INR).
  set (s := INR t) in *. set (r x := Rmax (1 - s * x) 0).
  replace (fixed_landscape _ _ _) with (sampled r (1 / 2) (Z.of_nat (t ^ 5))) in He.
  2: { unfold sampled, fixed_landscape. f_equal. extensionality i. unfold r, ramp. rewrite powers, pow_INR. fold s.
       f_equal. field. lra. }
  assert (fits : (1 <= t ^ 2 /\ t * t ^ 2 <= t ^ 5)%nat).
  { split; [change 1%nat with (t ^ 0)%nat at 1 | change (t * t ^ 2)%nat with (t ^ 3)%nat]; apply Nat.pow_le_mono_r;
      lia. }
  assert (room : (2 * t ^ 2 <= t ^ 5)%nat) by nia. set (u := / s). assert (Hu : s * u = 1) by (apply Rinv_r; lra).
  assert (small : 0 < u <= / 4) by nra. assert (square : s ^ 2 * u ^ 2 = 1) by (unfold u; field; lra).
  assert (H : (IZR (Z.of_nat (t ^ 2)) + 1) * (1 / 2 + (M - 2) * u ^ 2 - lambda) <= 1 / 2).
  { apply (window_bound (N := Z.of_nat (t ^ 5)) ltac:(lia) (ltac:(lra) : 0 < 1 / 2) He (Z.of_nat (t ^ 2))); try lia.
    intros i [low%IZR_le high%IZR_le]. rewrite ?plus_IZR, !powers in *. set (v := IZR i * u ^ 2).
    assert (Hv : 1 <= v <= 2) by (unfold v; clear - low high square; generalize (pow2_ge_0 u); nra).
    replace (IZR i / s ^ 5) with (v * u ^ 3) by (unfold v, u; field; lra). unfold net_fitness, r.
    replace (s * (v * u ^ 3)) with (v * u ^ 2) by (unfold u; field; lra).
    enough (M * u ^ 2 <= sqrt (v * u ^ 3 * (1 - v * u ^ 3))).
    { generalize (Rmax_l (1 - v * u ^ 2) 0) (Rmult_le_compat_r _ _ _ (pow2_ge_0 u) (proj2 Hv)). lra. }
    rewrite <- (sqrt_pow2 (M * u ^ 2)) by auto using Rmult_le_pos, pow2_ge_0. apply sqrt_le_1_alt.
    assert (cube : 0 < u ^ 3 <= (/ 4) ^ 3) by (split; [apply pow_lt | apply pow_incr]; lra).
    assert (share : M ^ 2 * u <= / 2) by (generalize (Rmult_le_compat_r u _ _ ltac:(lra) large); lra).
    replace ((M * u ^ 2) ^ 2) with (u ^ 3 * (M ^ 2 * u)) by ring. revert cube share. clearbody v.
    generalize (u ^ 3) (M ^ 2 * u). clear - Hv. intros c m cube share.
    apply Rle_trans with (c * / 2); [|apply Rmult_le_compat]; nra. }
  rewrite powers in H. set (deficit := 1 / 2 + _ - lambda) in H.
  replace (s ^ 2 * _) with (M - 2 - s ^ 2 * deficit) by (unfold deficit, u; field; lra).
  revert H. generalize (pow2_ge_0 s). generalize (s ^ 2) deficit. clear. intros. nra.
Qed.

(** For K = t^4 and N = t^5, the distance from the Poisson law with the mean mu K tends to 1. *)
Theorem ramp_not_poisson eps :
  0 < eps ->
  exists t0, forall t, (t0 <= t)%nat ->
  at_equilibrium (fixed_landscape (ramp (t ^ 4)) (1 / 2) (Z.of_nat (t ^ 5))) (fun _ p =>
    1 - eps < distance_from_poisson (t ^ 5) p (INR (t ^ 4) / 2)).
Proof.
  intros Heps. set (d := 1 + 4 / eps). assert (Hd : 1 < d) by (generalize (Rinv_0_lt_compat _ Heps); unfold d; lra).
  destruct (whole_above (2 * (d + 3) ^ 2)) as [t0 large]. rewrite <- INR_IZR_INZ in large. exists (max 4 t0).
  intros t Ht.
  assert (sizes : (t ^ 0 <= t ^ 4 <= t ^ 5)%nat) by (split; apply Nat.pow_le_mono_r; lia).
  change (t ^ 0)%nat with 1%nat in sizes. apply at_crow_kimura; [lia | lra |]. intros lambda p He.
  assert (gain : d + 3 - 3 <= INR t ^ 2 * (lambda - 1 / 2)).
  { apply ramp_gain with p; [lia | lra | generalize (le_INR t0 t ltac:(lia)); lra | exact He]. }
  assert (above : 1 / 2 < lambda) by (revert gain; generalize (pow2_ge_0 (INR t)); generalize (INR t ^ 2); intros; nra).
  generalize (ramp_overlap _ _ _ _ sizes He above). generalize (distance_from_poisson (t ^ 5) p (INR (t ^ 4) / 2)).
  intros distance H. set (g := INR t ^ 2 * _) in gain. assert (bound : (1 - distance) * g ^ 2 <= 4).
  { apply Rmult_le_reg_r with (1 := lt_0_INR _ (proj1 sizes)). rewrite pow_INR in *. unfold g. lra. }
  assert (E : eps * d = eps + 4) by (unfold d; field; lra). clearbody g d. clear - Heps Hd gain bound E.
  assert (d <= g ^ 2) by nra. revert bound H. generalize (g ^ 2). intros. nra.
Qed.
