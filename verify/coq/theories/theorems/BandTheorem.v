(** Theorem 8 of docs/theorems.md.

    With t = N^(-1/m), the pivot at a fittest class is measured in units of t. In those units every diagonal entry and
    coupling lies between bounds that do not depend on N, and so do the pivots. *)

From CrowKimura Require Export BandRows.
From CrowKimura Require Import Existence.

Lemma root_pos m N : (1 <= N)%Z -> 0 < root m N.
Proof. intros ?%IZR_le. unfold root. destruct Nat.eqb; [apply sqrt_lt_R0|]; lra. Qed.

Lemma root_le m N N' : (N <= N')%Z -> root m N <= root m N'.
Proof. intros ?%IZR_le. unfold root. destruct Nat.eqb; auto using sqrt_le_1_alt. Qed.

Lemma root_power m N : (1 <= N)%Z -> (m = 1 \/ m = 2)%nat -> (/ root m N) ^ m = / IZR N.
Proof. intros ?%IZR_le [-> | ->]; rewrite pow_inv; f_equal; [apply pow_1 | apply pow2_sqrt; lra]. Qed.

Lemma root_large m c : exists N0, (1 <= N0)%Z /\ forall N, (N0 <= N)%Z -> c < root m N.
Proof.
  exists (Z.max 1 (Z.max (up c) (up (c ^ 2)))). split; [lia|]. intros N HN.
  assert (IZR (up c) <= IZR N /\ IZR (up (c ^ 2)) <= IZR N) by (split; apply IZR_le; lia).
  destruct (archimed c), (archimed (c ^ 2)). unfold root. destruct Nat.eqb; [|lra].
  apply Rle_lt_trans with (1 := Rle_abs c). rewrite <- sqrt_Rsqr_abs, Rsqr_pow2.
  apply sqrt_lt_1_alt. split; [apply pow2_ge_0 | lra].
Qed.

Lemma fittest_spec s j : BoolSpec (gap s j = 0) (gap s j <> 0) (fittest s j).
Proof. unfold fittest, gap. destruct Req_EM_T; constructor; lra. Qed.

Lemma gap_peak s : gap s (peak_of s) = 0.
Proof. unfold gap. ring. Qed.

Lemma beyond_peak s j : peaked s -> (peak_of s < j)%Z -> fittest s j = false.
Proof.
  intros (_ & Ha & _ & H) Hj. destruct (H j) as (_ & pos & _); [lia|]. specialize (pos Hj).
  case fittest_spec; [lra | easy].
Qed.

Lemma at_models s N (property : R -> (Z -> R) -> Prop) :
  0 < mu_of s -> (1 <= N)%Z -> (forall lambda p, equilibrium (models_of s N) lambda p -> property lambda p) ->
  at_equilibrium (models_of s N) property.
Proof. split; [now apply equilibrium_exists, crow_kimura_irreducible | easy]. Qed.

Section OneLength.
  Context {s : setting} {N0 N : Z} {lambda : R} {p : Z -> R}.
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).
  Local Notation t := (/ root m N).
  Local Notation t0 := (/ root m N0).
  Local Notation delta := (surplus s lambda).
  Local Notation kappa := (root m N * delta).
  Local Notation W := (relative N p a).
  Local Notation f := (forward_rate mu N).
  Local Notation b := (backward_rate mu N).
  Local Notation unit j := (t ^ iota s j).
  Context (Hs : peaked s) (HN : (a < N0 <= N)%Z) (He : equilibrium (models_of s N) lambda p).

  Let Hmu : 0 < mu := proj1 Hs.
  Let Ha : (0 <= a)%Z := proj1 (proj2 Hs).
  Let N0_pos : (1 <= N0)%Z := ltac:(lia).
  Let N_pos : (1 <= N)%Z := ltac:(lia).

  Lemma its_rows : rows mu N (fun j => gap s j + delta) W.
  Proof. apply equilibrium_rows; (easy || lia). Qed.

  Lemma t_bounds : 0 < t <= t0.
  Proof. split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar, root_le]; (now apply root_pos) || lia. Qed.

  Lemma unit_pos j : 0 < unit j.
  Proof. apply pow_lt, t_bounds. Qed.

  Lemma t_power_le k : 0 <= t ^ k <= t0 ^ k.
  Proof. pose proof t_bounds. split; [apply pow_le | apply pow_incr]; lra. Qed.

  Lemma t_kappa : t * kappa = delta.
  Proof. field. now apply Rgt_not_eq, root_pos. Qed.

  Lemma surplus_pos : 0 < delta.
  Proof.
    apply Rmult_lt_reg_r with (W a); [apply (weight_pos its_rows); lia|].
    assert (0 < b (a + 1) * W (a + 1)%Z).
    { apply Rmult_lt_0_compat; [|apply (weight_pos its_rows); lia].
      apply Rdiv_lt_0_compat; [apply Rmult_lt_0_compat; [easy|]|]; apply IZR_lt; lia. }
    generalize (weight_row its_rows a Ha), (inflow_nonneg its_rows a). rewrite gap_peak. lra.
  Qed.

  Lemma surplus_le_mu : delta <= mu.
  Proof.
    enough (lambda <= landscape_of s a) by (unfold surplus; lra).
    apply (mean_fitness_le (crow_kimura_irreducible _ _ _ _ N_pos Hmu Hmu) He). intros j [Hj _].
    apply Rge_le, Rminus_ge, Rle_ge, Hs, Hj.
  Qed.

  Lemma tau_bound : mu * (1 + / IZR N) <= 2 * tau s N0.
  Proof.
    unfold tau. generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hmu) (proj2 (inverse_le N0_pos N (proj2 HN)))). lra.
  Qed.

  (** * The scaled entries lie between their extremes *)

  Lemma backward_scaled k j : (k <= m)%nat -> b j = mu * IZR j * t ^ (m - k) * t ^ k.
  Proof. intros Hk. rewrite Rmult_assoc, <- pow_add, Nat.sub_add, root_power by (easy || apply Hs). easy. Qed.

  Lemma coupling_le j : (0 <= j)%Z -> f j * b (j + 1) <= most_coupling s N0 j * (unit j * unit (j + 1)).
  Proof.
    intros Hj. rewrite <- pow_add. fold (ties s j).
    assert (f j * b (j + 1) <= mu ^ 2 * t0 ^ (m - ties s j) * IZR (j + 1) * t ^ ties s j).
    { apply Rle_trans with (mu * b (j + 1)).
      { apply Rmult_le_compat_r; [apply backward_rate_nonneg | apply forward_rate_le]; (easy || lia). }
      rewrite (backward_scaled (ties s j)) by now apply Hs.
      assert (pos : 0 <= mu ^ 2 * IZR (j + 1) * t ^ ties s j).
      { apply Rmult_le_pos; [apply Rmult_le_pos; [apply pow2_ge_0 | apply IZR_le; lia] | apply t_power_le]. }
      generalize (Rmult_le_compat_l _ _ _ pos (proj2 (t_power_le (m - ties s j)))). lra. }
    unfold most_coupling. destruct (ties s j); [|easy]. cbn [Nat.eqb]. rewrite pow_O, Rmult_1_r in *.
    apply Rmin_glb; [easy | apply rates_product; auto using tau_bound].
  Qed.

  Lemma coupling_ge j : (0 <= j)%Z -> least_coupling s N0 j * (unit j * unit (j + 1)) <= f j * b (j + 1).
  Proof.
    intros Hj. rewrite <- pow_add. fold (ties s j). unfold least_coupling.
    pose proof (backward_rate_nonneg Hmu N_pos (j + 1) ltac:(lia)) as Hb. case Nat.eqb_spec; [intros -> | intros _].
    - rewrite root_power by (easy || apply Hs).
      generalize (Rmult_le_compat_r _ _ _ Hb (forward_rate_rises Hmu N0_pos N j (proj2 HN) Hj)).
      unfold backward_rate. lra.
    - rewrite Rmult_0_l. apply Rmult_le_pos; [now apply forward_rate_nonneg | easy].
  Qed.

  Lemma diagonal_ge k j : (a < j)%Z \/ k <= kappa -> unit j * least_diagonal s k j <= gap s j + delta.
  Proof.
    unfold iota, least_diagonal. pose proof surplus_pos. intros [Hj | Hk]; [rewrite beyond_peak by easy; lra|].
    case fittest_spec; [|lra]. generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (proj1 t_bounds)) Hk), t_kappa. lra.
  Qed.

  Lemma diagonal_lt k j : 0 < k -> kappa < k -> gap s j + delta < unit j * most_diagonal s N0 k j.
  Proof.
    intros pos Hk. generalize (Rmult_lt_compat_l _ _ _ (proj1 t_bounds) Hk), t_kappa.
    generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ pos) (proj2 t_bounds)).
    unfold iota, most_diagonal. case fittest_spec; lra.
  Qed.

  (** * So do the scaled pivots *)

  Lemma right_pivots_hold k n e :
    passes_above s N0 k n e -> 0 < e n -> unit n * e n * W n <= f (n - 1) * W (n - 1)%Z ->
    forall j, (0 <= j <= n)%Z -> (a < j)%Z \/ k <= kappa -> unit j * e j * W j <= f (j - 1) * W (j - 1)%Z.
  Proof.
    intros test pos last. refine (downward _ _ _ _ _); [easy|]. intros j Hj IH reason.
    specialize (IH ltac:(destruct reason; [left; lia | now right])). rewrite Z.add_simpl_r in IH.
    assert (next : 0 < e (j + 1)%Z) by (destruct (Z.eq_dec (j + 1) n) as [-> |]; [easy | apply test; lia]).
    eapply Rle_trans; [|apply (right_step its_rows j _ (unit j * (most_coupling s N0 j / e (j + 1)%Z)) _ (proj1 Hj)
                                (Rmult_lt_0_compat _ _ (unit_pos _) next) IH (diagonal_ge k j reason))].
    - apply Rmult_le_compat_r; [apply (weight_nonneg its_rows)|]. rewrite <- Rmult_minus_distr_l.
      apply Rmult_le_compat_l; [apply Rlt_le, unit_pos | now apply test].
    - apply Rle_trans with (1 := coupling_le j (proj1 Hj)). right. field. now apply Rgt_not_eq.
  Qed.

  Lemma left_pivots_hold k n d :
    k <= kappa -> left_pivots s N0 k n d ->
    forall j, (0 <= j <= n)%Z -> 0 < d j /\ unit j * d j * W j <= b (j + 1) * W (j + 1)%Z.
  Proof.
    intros Hk [first test]. apply upward.
    - split; [easy|]. rewrite <- (first_row its_rows). apply Rmult_le_compat_r; [apply (weight_nonneg its_rows)|].
      apply Rle_trans with (2 := diagonal_ge k 0 (or_intror Hk)).
      apply Rmult_le_compat_l; [apply Rlt_le, unit_pos | easy].
    - intros j Hj [pos IH]. split; [now apply test|].
      eapply Rle_trans; [|apply (left_step its_rows j _ (unit (j + 1) * (most_coupling s N0 j / d j)) _ (proj1 Hj)
                                  (Rmult_lt_0_compat _ _ (unit_pos _) pos) IH (diagonal_ge k _ (or_intror Hk)))].
      + apply Rmult_le_compat_r; [apply (weight_nonneg its_rows)|]. rewrite <- Rmult_minus_distr_l.
        apply Rmult_le_compat_l; [apply Rlt_le, unit_pos | now apply test].
      + apply Rle_trans with (1 := coupling_le j (proj1 Hj)). right. field. now apply Rgt_not_eq.
  Qed.

  Lemma kappa_ge k : 0 < k -> passes_below s N0 k -> k <= kappa.
  Proof.
    intros pos (u & first & test & n & Hn & stop). apply Rnot_lt_le. intros Hk.
    set (bounded j := b (j + 1) * W (j + 1)%Z < unit j * u j * W j).
    assert (positive : forall j, (0 <= j <= a + 1)%Z -> bounded j -> 0 < u j).
    { intros j Hj B. apply Rmult_lt_reg_l with (unit j * W j).
      - apply Rmult_lt_0_compat; [apply unit_pos | apply (weight_pos its_rows); lia].
      - generalize (backflow_nonneg its_rows j (proj1 Hj)). unfold bounded in B. lra. }
    apply (Rle_not_lt _ _ stop), positive; [easy|]. clear stop. revert n Hn. apply upward; unfold bounded at 1.
    - rewrite <- (first_row its_rows). apply Rmult_lt_compat_r; [apply (weight_pos its_rows); lia|].
      apply Rlt_le_trans with (1 := diagonal_lt k 0 pos Hk). apply Rmult_le_compat_l; [apply Rlt_le, unit_pos | easy].
    - intros j Hj IH. pose proof (positive j ltac:(lia) IH) as Hu.
      eapply Rlt_le_trans; [apply (left_step_strict its_rows j _ (unit (j + 1) * (least_coupling s N0 j / u j)) _
        ltac:(lia) (Rmult_lt_0_compat _ _ (unit_pos _) Hu) (Rlt_le _ _ IH) (diagonal_lt k _ pos Hk))|].
      + apply Rle_trans with (2 := coupling_ge j (proj1 Hj)). right. field. now apply Rgt_not_eq.
      + apply Rmult_le_compat_r; [apply (weight_nonneg its_rows)|]. rewrite <- Rmult_minus_distr_l.
        apply Rmult_le_compat_l; [apply Rlt_le, unit_pos | apply test; [lia | easy]].
  Qed.

  (** * The total mass *)

  Lemma mass_whole : / p a = sum W 0 N.
  Proof.
    rewrite (sum_ext W (fun j => / p a * p j)) by (intros; rewrite weight_inside by easy; apply Rmult_comm).
    rewrite sum_scal. change N with (size (models_of s N)). rewrite (frequency_sum He) by (simpl; lia). ring.
  Qed.

  Lemma mass_cut cut : (1 <= cut)%Z -> / p a = sum_below cut W + sum W cut N.
  Proof. intros H. rewrite mass_whole. apply (sum_cut its_rows); auto using (weight_outside its_rows). Qed.

  Lemma tail_nonneg cut : 0 <= sum W cut N.
  Proof. apply sum_nonneg. intros. apply (weight_nonneg its_rows). Qed.

  Lemma mass_from_mean cut least most :
    (1 <= cut)%Z -> (forall j, (cut <= j)%Z -> least <= gap s j <= most) ->
    (least - mu + delta) * / p a <= sum_below cut (fun j => (most - gap s j) * W j) <= (most - mu + delta) * / p a.
  Proof.
    intros Hcut H. set (g j := (most - gap s j) * W j). pose proof (weight_nonneg its_rows) as HW.
    assert (whole : sum g 0 N = (most - mu + delta) * / p a).
    { rewrite mass_whole, <- sum_scal, <- (Rplus_0_r (sum g 0 N)), <- (whole_balance its_rows), <- sum_plus.
      apply sum_ext. intros. unfold g. ring. }
    rewrite (sum_cut its_rows g cut Hcut) in whole
      by (intros; unfold g; rewrite (weight_outside its_rows) by auto; ring).
    assert (0 <= sum g cut N).
    { apply sum_nonneg. intros j [Hj%H _]. apply Rmult_le_pos; [lra | easy]. }
    assert (sum g cut N <= (most - least) * / p a).
    { apply Rle_trans with ((most - least) * sum W cut N).
      - rewrite <- sum_scal. apply sum_le. intros j [Hj%H _]. apply Rmult_le_compat_r; [easy | lra].
      - apply Rmult_le_compat_l; [generalize (H cut (Z.le_refl _)); lra|].
        rewrite (mass_cut cut), sum_below_sum by easy. generalize (sum_nonneg W 0 (cut - 1) (fun j _ => HW j)). lra. }
    lra.
  Qed.

  (** * With a closure *)

  Lemma closure_rows n0 eta y_min y :
    closes s (tau s N0) n0 eta y_min y ->
    forall j, (n0 <= j)%Z -> y_min <= y j <= gap s j + delta - eta - tau s N0 ^ 2 / y (j + 1)%Z.
  Proof. intros (_ & _ & H) j Hj%H. generalize surplus_pos. lra. Qed.

  Context {w : witness} (Hw : band_hypotheses s N0 w).

  Lemma window_pivots j :
    (0 <= j <= window w)%Z -> (a < j)%Z \/ high w <= kappa -> unit j * right_pivot w j * W j <= f (j - 1) * W (j - 1)%Z.
  Proof.
    destruct Hw as [_ [_ order] closure meet above _]. pose proof (closure_rows _ _ _ _ closure) as Hy.
    destruct closure as (Heta & Hmin & _). apply right_pivots_hold; [easy | rewrite meet ..].
    - generalize (Hy _ (proj2 order)). lra.
    - unfold iota. rewrite beyond_peak, Rmult_1_l by (easy || lia).
      apply (tail_pivots its_rows _ _ _ (start w) _ tau_bound Heta Hmin); (easy || lia).
  Qed.

  Lemma kappa_bounds : low w <= kappa <= high w.
  Proof.
    split; [apply kappa_ge; apply Hw|]. apply Rnot_lt_le. intros Hk%Rlt_le. destruct Hw as [_ [_ order] _ _ above _].
    generalize (window_pivots 0 ltac:(lia) (or_intror Hk)).
    rewrite (weight_outside its_rows (0 - 1)%Z), Rmult_0_r by lia. apply Rlt_not_le.
    apply Rmult_lt_0_compat; [apply Rmult_lt_0_compat; [apply unit_pos | apply above] | apply (weight_pos its_rows)];
      lia.
  Qed.

  Lemma surplus_le : delta <= most_surplus s N0 w.
  Proof.
    apply Rmin_glb; [apply surplus_le_mu|]. rewrite <- t_kappa, Rmult_comm.
    generalize kappa_bounds, t_bounds, (proj1 (below_holds _ _ _ Hw)). intros. apply Rmult_le_compat; lra.
  Qed.

  Lemma bounds_at_length : band_bounds s N0 w N lambda p.
  Proof.
    pose proof (weight_nonneg its_rows) as HW. destruct (in_order _ _ _ Hw) as [_ order]. split.
    - apply kappa_bounds.
    - split; [apply surplus_pos | apply surplus_le].
    - intros j Hj. generalize (weight_row its_rows (j + 1)%Z ltac:(lia)), (backflow_nonneg its_rows (j + 1) ltac:(lia)).
      generalize (Rmult_le_compat_r _ _ _ (HW j) (forward_rate_rises Hmu N0_pos N j (proj2 HN) Hj)).
      generalize (Rmult_le_compat_r _ _ _ (HW (j + 1)%Z) surplus_le). rewrite Z.add_simpl_r. lra.
    - intros j Hj. generalize (window_pivots (j + 1) ltac:(lia) ltac:(lia)), (inflow_le its_rows (j + 1) ltac:(lia)).
      unfold iota. rewrite beyond_peak, Z.add_simpl_r by (easy || lia). lra.
    - intros j d Hj Hd. destruct (left_pivots_hold _ _ _ (proj1 kappa_bounds) Hd j) as [_ H]; [lia|].
      rewrite (backward_scaled (iota s j)) in H
        by (apply Nat.le_trans with (ties s j); [apply Nat.le_add_r | now apply Hs]).
      apply Rle_trans with (mu * IZR (j + 1) * t ^ (m - iota s j) * W (j + 1)%Z).
      + apply Rmult_le_reg_l with (1 := unit_pos j). lra.
      + apply Rmult_le_compat_r, Rmult_le_compat_l, t_power_le; [easy|]. apply Rmult_le_pos; [lra | apply IZR_le; lia].
    - intros cut Hcut. rewrite (mass_cut cut) by lia. split; [generalize (tail_nonneg cut); lra|].
      pose proof (closure_holds _ _ _ Hw) as closure. apply Rplus_le_compat_l.
      apply (tail_mass its_rows (tau s N0) _ _ (start w) (tail_pivot w) tau_bound); try (apply closure || lia).
      now apply closure_rows.
    - apply mass_from_mean.
    - intros cut Hcut period. replace (/ p a - _) with (sum W cut N) by (rewrite (mass_cut cut Hcut); ring).
      apply (alternating_tail its_rows); [lia | now intros j ->%period].
  Qed.
End OneLength.

Theorem theorem_8 s N0 w : band_hypotheses s N0 w -> from_length every_length (models_of s) N0 (band_bounds s N0 w).
Proof.
  intros Hw N HN _. pose proof Hw as [Hs [Ha _] _ _ _ _]. pose proof Hs as (Hmu & ? & _).
  apply at_models; [easy | lia |]. intros lambda p He. now apply bounds_at_length.
Qed.

Theorem band_limit s N0 w :
  band_hypotheses s N0 w ->
  tends every_length (models_of s) (fun _ lambda _ => lambda) (landscape_of s (peak_of s) - mu_of s).
Proof.
  intros Hw eps Heps. destruct (root_large (root_of s) (high w / eps)) as (N1 & ? & large).
  exists (Z.max N0 N1). intros N HN _. destruct (theorem_8 _ _ _ Hw N ltac:(lia) I) as [? bounds]. split; [easy|].
  intros lambda p [[_ rate] [pos _] _ _ _ _ _ _]%bounds. fold (surplus s lambda). rewrite Rabs_pos_eq by lra.
  apply Rmult_lt_reg_l with (root (root_of s) N); [apply root_pos; lia|]. apply Rle_lt_trans with (1 := rate).
  replace (high w) with (high w / eps * eps) by (field; lra). apply Rmult_lt_compat_r, large; [easy | lia].
Qed.

(** * A closure from one period *)

Lemma period_monotone (g : Z -> R) n0 q :
  (0 < q)%Z -> (forall j, (n0 <= j)%Z -> g j <= g (j + q)%Z) -> forall j, (n0 <= j)%Z ->
  g (n0 + (j - n0) mod q)%Z <= g j.
Proof.
  intros Hq H j Hj. pose proof (Z.mod_pos_bound (j - n0) q Hq). set (i := (n0 + (j - n0) mod q)%Z).
  replace j with (i + q * ((j - n0) / q))%Z by (unfold i; generalize (Z.div_mod (j - n0) q); lia).
  apply (natlike_ind (fun k => g i <= g (i + q * k)%Z));
    [now rewrite Z.mul_0_r, Z.add_0_r; right | | apply Z.div_pos; lia].
  intros k Hk IH. rewrite Z.mul_succ_r, Z.add_assoc. apply Rle_trans with (1 := IH), H.
  generalize (Z.mul_nonneg_nonneg q k). lia.
Qed.

(** If no gap falls from one period to the next, it is enough to go round once. *)
Theorem closure_from_period s tau n0 q eta y_min (y : Z -> R) :
  (0 < q)%Z -> 0 < eta -> 0 < y_min -> (forall j, (n0 <= j)%Z -> gap s j <= gap s (j + q)) ->
  (forall j, (n0 <= j < n0 + q)%Z -> y_min <= y j <= gap s j - eta - tau ^ 2 / y (j + 1)%Z) -> y (n0 + q)%Z = y n0 ->
  closes s tau n0 eta y_min (fun j => y (n0 + (j - n0) mod q)%Z).
Proof.
  intros Hq Heta Hmin rising round back. do 2 (split; [easy|]). intros j Hj.
  pose proof (Z.mod_pos_bound (j - n0) q Hq). set (i := (n0 + (j - n0) mod q)%Z).
  replace (y (n0 + (j + 1 - n0) mod q)%Z) with (y (i + 1)%Z).
  - generalize (round i ltac:(lia)), (period_monotone _ _ _ Hq rising j Hj). fold i. lra.
  - rewrite Z.add_sub_swap, <- Zplus_mod_idemp_l. unfold i. rewrite <- Z.add_assoc.
    destruct (Z.eq_dec ((j - n0) mod q + 1) q) as [-> |]; [now rewrite Z_mod_same_full, Z.add_0_r|].
    now rewrite (Z.mod_small (_ + 1)) by lia.
Qed.
