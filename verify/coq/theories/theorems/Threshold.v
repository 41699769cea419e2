(** The limit of a fixed landscape below, at and above its true threshold: Theorem 4 of docs/theorems.md. *)

From CrowKimura Require Export LimitRows.

Lemma tends_to_zero r mu j : 0 < mu -> null r mu (fun _ _ p => p j) -> frequency_tends r mu j 0.
Proof. intros Hmu H. apply (null_spec _ _ Hmu), (null_ext _ H). intros. ring. Qed.

Lemma peak_above_tail {r mu M E} : supremum r M -> tail_top r mu E -> E < M -> exists a, peak r a.
Proof.
  intros HM HE H. destruct (tail_fitness (proj1 HE ((E + M) / 2) ltac:(lra))) as (n & _ & far).
  apply (peak_exists r M ((E + M) / 2) n); [easy | lra | easy].
Qed.

Lemma level_at_peak {r mu mu_c a} :
  bounded_landscape r -> threshold r mu_c -> peak r a -> 0 < mu <= mu_c ->
  null r mu (fun _ lambda _ => lambda + mu - r a).
Proof.
  intros Hr Hc HM%peak_supremum Hmu. destruct (tail_top_exists r mu Hr) as [E HE].
  assert (E <= r a) by (generalize (threshold_sides _ _ _ mu _ Hr Hc HM ltac:(lra) HE); lra).
  rewrite <- (Rmax_left (r a) E) by easy. apply level_tends; auto. apply Hmu.
Qed.

(** For any bounded landscape, M - mu <= liminf lambda_N and limsup lambda_N <= max (M, E(mu)) - mu. *)
Theorem mean_fitness_bounds r mu M E eps :
  0 < mu -> supremum r M -> tail_top r mu E -> 0 < eps ->
  in_the_end r mu (fun lambda _ => M - mu - eps < lambda < Rmax M E - mu + eps).
Proof.
  intros Hmu HM HE Heps. apply (ultimately_spec _ Hmu). pose proof (Rmax_l M E). pose proof (Rmax_r M E).
  given (level_above_fitness Hmu HM (M - eps) ltac:(lra)).
  given (level_below Hmu HM HE (Rmax M E + eps) ltac:(lra) ltac:(lra)).
  beyond 0%Z as N lambda p He. lra.
Qed.

(** If the landscape approaches a periodic one, the upper bound is the limit. *)
Theorem mean_fitness_limit r mu M E :
  nearly_periodic r -> 0 < mu -> supremum r M -> tail_top r mu E -> mean_fitness_tends r mu (Rmax M E - mu).
Proof.
  intros Hr Hmu HM HE. apply (null_spec _ _ Hmu), (null_ext _ (level_tends Hmu HM HE (or_intror Hr))). intros. ring.
Qed.

Theorem positive_threshold_peak r mu_c : bounded_landscape r -> threshold r mu_c -> 0 < mu_c -> exists a, peak r a.
Proof.
  intros Hr (_ & M & HM & top) Hc. destruct (tail_top_exists r 0 Hr) as [E HE].
  apply (peak_above_tail HM HE), (tail_top_increasing r 0 mu_c); easy || lra.
Qed.

Theorem below_threshold r mu mu_c : bounded_landscape r -> threshold r mu_c -> 0 < mu < mu_c -> formulas_hold r mu.
Proof.
  intros Hr Hc Hmu. destruct (positive_threshold_peak r mu_c Hr Hc) as [a Ha]; [lra|]. exists a.
  destruct (tail_top_exists r mu Hr) as [E HE]. pose proof (peak_supremum Ha) as HM.
  apply (tight_formulas (proj1 Hmu) Ha (level_at_peak (mu := mu) Hr Hc Ha ltac:(lra))),
    (tail_holds_little (proj1 Hmu) HM HE).
  generalize (threshold_sides _ _ _ mu _ Hr Hc HM ltac:(lra) HE). lra.
Qed.

(** The frequencies take the shape of the formulas, but some or all of the mass may escape. *)
Theorem at_threshold r mu :
  bounded_landscape r -> threshold r mu -> 0 < mu ->
  exists a, peak r a /\ mean_fitness_tends r mu (r a - mu) /\
    (forall j, (0 <= j)%Z -> tends every_length (fixed_landscape r mu) (fun _ _ p => p j - weight r mu a j * p a) 0) /\
    (forall mass j eps, total_weight r mu a mass -> (0 <= j)%Z -> 0 < eps ->
       in_the_end r mu (fun _ p => 0 < p j < weight r mu a j / mass + eps)) /\
    (~ formulas_defined r mu -> every_class_empties r mu).
Proof.
  intros Hr Hc Hmu. destruct (positive_threshold_peak r mu Hr Hc Hmu) as [a Ha]. exists a. split; [easy|].
  pose proof (level_at_peak (mu := mu) Hr Hc Ha ltac:(lra)) as level. split; [|split; [|split]].
  - apply (null_spec _ _ Hmu), (null_ext _ level). intros. ring.
  - intros j Hj. apply (null_spec _ _ Hmu), (null_ext _ (profile Hmu Ha level j Hj)). intros. ring.
  - intros mass j eps H Hj Heps. now apply (ultimately_spec _ Hmu), frequency_ceiling.
  - intros H j Hj. now apply tends_to_zero, (divergent_empties Hmu Ha level).
Qed.

(** So limsup lambda_N = max (M, E(mu)) - mu. *)
Theorem mean_fitness_limsup r mu E x :
  0 < mu -> tail_top r mu E -> in_the_end r mu (fun lambda _ => lambda <= x) -> E - mu <= x.
Proof.
  intros Hmu HE [n H]. enough (E <= x + mu) by lra. apply (tail_top_le _ _ _ _ HE). intros eps Heps.
  destruct (large_enough mu eps Heps) as [L large]. set (k := Z.to_nat L).
  apply (tail_of_blocks k (Z.max n (2 * (Z.of_nat k + 1) ^ 2)) (x + mu));
    [lra | generalize (large (Z.of_nat k + 1)%Z ltac:(lia)); lra |].
  intros u c Hc. assert (HN : (1 <= 2 * c)%Z) by nia. destruct (H (2 * c)%Z ltac:(lia) I) as [(lambda & p & He) low].
  apply Rle_trans with (1 * form r mu (lambda + mu) u c k).
  - rewrite Rmult_1_l. apply (central_form HN Hmu He); nia.
  - apply (form_compare 1 0); [|intros j _; generalize (low lambda p He)]; lra.
Qed.

(** A fixed class empties along any lengths at which the mean fitness stays above M - mu. *)
Theorem high_mean_fitness_empties r mu M gap j eps :
  0 < mu -> supremum r M -> 0 < gap -> (0 <= j)%Z -> 0 < eps ->
  in_the_end r mu (fun lambda p => M - mu + gap <= lambda -> p j < eps).
Proof.
  intros Hmu HM Hgap Hj Heps. apply (ultimately_spec _ Hmu).
  given (ultimately_length (sigma_small mu (j + 1) (gap / 2) Hmu ltac:(lia) ltac:(lra))).
  given (ultimately_length (sigma_small mu (j + 1) (mu / 2 * eps) Hmu ltac:(lia) ltac:(nra))).
  apply (ultimately_from (2 * j + 1)). intros N lambda p HN large He small small' high.
  pose proof (sigma_nonneg N mu (j + 1) Hmu) as nonneg.
  assert (inflow : below N r mu p (j + 1) <= LargeN.sigma N mu (j + 1)).
  { apply (below_le HN Hmu He (j + 1)); try easy; try lia. intros i Hi.
    apply Rle_trans with (1 := beta_le_sigma N mu _ i Hi ltac:(lia)).
    simpl. rewrite Rmult_1_r. apply Rmult_le_compat_l; [easy|]. generalize (supremum_ge HM i (proj1 Hi)). lra. }
  generalize (below_flow He (j + 1) ltac:(lia)) (Rmult_le_compat _ _ _ _ (below_nonneg HN Hmu He (j + 1) ltac:(lia))
    (Rlt_le _ _ (frequency_pos He (j + 1) ltac:(simpl; lia))) inflow (frequency_le_1 He (j + 1) ltac:(simpl; lia))).
  rewrite Z.add_simpl_r. intros <- flow. apply Rmult_lt_reg_l with (mu / 2); [lra|].
  generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ (frequency_pos He j ltac:(simpl; lia)))
    (forward_half N r mu j Hmu HN ltac:(lia))). lra.
Qed.

Theorem formulas_fail_above r mu mu_c : bounded_landscape r -> threshold r mu_c -> mu_c < mu -> ~ formulas_hold r mu.
Proof.
  intros Hr Hc above (a & mass & HM%peak_supremum & _ & limit & _). assert (Hmu : 0 < mu) by (destruct Hc; lra).
  destruct (tail_top_exists r mu Hr) as [E HE].
  assert (r a < E) by (generalize (threshold_sides _ _ _ mu _ Hr Hc HM ltac:(lra) HE); lra).
  enough (E - mu <= (r a + E) / 2 - mu) by lra. apply (mean_fitness_limsup r _ _ _ Hmu HE), (ultimately_spec _ Hmu).
  apply (null_spec _ _ Hmu) in limit. given (null_between ((E - r a) / 2) limit ltac:(lra)).
  beyond 0%Z as N lambda p He. lra.
Qed.

Theorem above_threshold r mu mu_c :
  nearly_periodic r -> threshold r mu_c -> mu_c < mu ->
  exists M E, supremum r M /\ tail_top r mu E /\ M < E /\
    mean_fitness_tends r mu (E - mu) /\ every_class_empties r mu /\ ~ formulas_hold r mu.
Proof.
  intros Hr Hc above. pose proof (nearly_periodic_bounded r Hr) as Hb. assert (Hmu : 0 < mu) by (destruct Hc; lra).
  destruct (supremum_exists r Hb) as [M HM], (tail_top_exists r mu Hb) as [E HE]. exists M, E.
  assert (M < E) by (generalize (threshold_sides _ _ _ mu _ Hb Hc HM ltac:(lra) HE); lra).
  pose proof (level_tends Hmu HM HE (or_intror Hr)) as level.
  pose proof (mean_fitness_limit r mu M E Hr Hmu HM HE) as limit.
  rewrite Rmax_right in level, limit by lra. do 4 (split; [easy|]). split.
  - intros j Hj. apply (tends_to_zero _ _ _ Hmu), (level_above_all level); [|easy].
    intros i Hi. generalize (supremum_ge HM i Hi). lra.
  - now apply (formulas_fail_above r mu mu_c).
Qed.

Lemma empties_from_threshold r mu mu_c :
  nearly_periodic r -> threshold r mu_c -> 0 < mu -> mu_c <= mu -> ~ formulas_defined r mu -> every_class_empties r mu.
Proof.
  intros Hr Hc Hmu [above | ->] diverges.
  - now destruct (above_threshold r mu mu_c Hr Hc above) as (M & E & _ & _ & _ & _ & ? & _).
  - destruct (at_threshold r mu (nearly_periodic_bounded r Hr) Hc Hmu) as (a & _ & _ & _ & _ & ?). auto.
Qed.

(** A tail that converges to c has the threshold M - c. *)
Theorem convergent_threshold r c M : approaches r (fun _ => c) -> supremum r M -> threshold r (M - c).
Proof.
  intros Hr HM. assert (c <= M).
  { apply le_by_margin. intros eps Heps. destruct (Hr eps Heps) as [n near].
    generalize (Rabs_def2 _ _ (near (Z.max 0 n) ltac:(lia))) (supremum_ge HM (Z.max 0 n) ltac:(lia)). lra. }
  split; [lra|]. exists M. split; [easy|]. replace M with (c + (M - c)) at 2 by ring.
  apply convergent_tail_top; [easy | lra].
Qed.
