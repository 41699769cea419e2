(** The scaled matrix of Theorem 8 at N = infinity, and the matrix Gamma that is left of it on the fittest classes. *)

From CrowKimura Require Export BandRateSpec BandForms.

Section Gamma.
  Context {s : setting} (Hs : peaked s).
  Local Notation mu := (mu_of s).
  Local Notation a := (peak_of s).
  Local Notation m := (root_of s).
  Local Notation norm v := (sum_below (a + 1) (fun j => v j ^ 2)).
  Let Hmu : 0 < mu := proj1 Hs.
  Let Ha : (0 <= a)%Z := proj1 (proj2 Hs).
  Let Hm : (m = 1 \/ m = 2)%nat := proj1 (proj2 (proj2 Hs)).

  Definition strength (j : Z) : R := mu * sqrt (IZR (j + 1)).
  Definition link (j : Z) : R := if (ties s j =? m)%nat then strength j else 0.

  Lemma strength_first : strength (0 - 1) = 0.
  Proof. unfold strength. simpl. rewrite sqrt_0. ring. Qed.

  Lemma link_first : link (0 - 1) = 0.
  Proof. unfold link. rewrite strength_first. now destruct Nat.eqb. Qed.

  Lemma link_beyond j : (a < j)%Z -> link j = 0.
  Proof. intros Hj. unfold link, ties, iota. rewrite !beyond_peak by (easy || lia). now destruct Hm as [-> | ->]. Qed.

  Lemma strength_square j : (-1 <= j)%Z -> strength j ^ 2 = mu ^ 2 * IZR (j + 1).
  Proof. intros Hj. unfold strength. now rewrite Rpow_mult_distr, pow2_sqrt by (apply IZR_le; lia). Qed.

  Lemma gap_nonneg j : (0 <= j)%Z -> 0 <= gap s j.
  Proof. intros Hj. now apply Hs. Qed.

  Lemma vanishes_beyond v j : on_fittest s v -> (a < j)%Z -> v j = 0.
  Proof. intros Hv Hj. now apply Hv, beyond_peak. Qed.

  Lemma norm_term v j : on_fittest s v -> (0 <= j)%Z -> 0 <= v j ^ 2 <= norm v.
  Proof.
    intros Hv Hj. split; [apply pow2_ge_0|]. rewrite sum_below_sum by lia. destruct (Z_le_gt_dec j a).
    - apply (sum_term_le (fun j => v j ^ 2)); [auto using pow2_ge_0 | lia].
    - rewrite (vanishes_beyond v j), pow_i by (easy || lia). apply sum_nonneg. auto using pow2_ge_0.
  Qed.

  Lemma norm_nonneg v : 0 <= norm v.
  Proof. rewrite sum_below_sum by lia. apply sum_nonneg. auto using pow2_ge_0. Qed.

  (** * Completing the square at each class that is not fittest. The diagonal is multiplied by theta. *)

  Section Squares.
    Variables (theta kappa : R) (b : Z).
    Hypotheses (Htheta : 0 < theta) (Hb : (a < b)%Z).
    Local Notation term := (form_term (fun j => theta * least_diagonal s kappa j) link).
    Local Notation rho := (if (m =? 1)%nat then / theta else 1).

    Definition best (x : Z -> R) (j : Z) : R :=
      if (m =? 1)%nat then (strength (j - 1) * x (j - 1)%Z + strength j * x (j + 1)%Z) / gap s j / theta else 0.

    Lemma completed x z v :
      on_fittest s x -> (forall j, fittest s j = true -> z j = 0) -> (forall j, v j = x j + z j) ->
      sum (term v) 0 b =
      theta * kappa * norm x - rho * gamma_form s x + sum (fun j => theta * gap s j * (z j - best x j) ^ 2) 0 b.
    Proof.
      intros Hx Hz Hv. unfold gamma_form. rewrite !sum_below_sum, Z.add_simpl_r by lia.
      rewrite <- !(sum_shrink _ 0 a b) by (lia || (intros j Hj; rewrite (vanishes_beyond x j) by easy; ring)).
      set (edge j := if (m =? 1)%nat
        then - 2 * strength (j - 1) * z (j - 1)%Z * x j + / theta * (strength (j - 1) ^ 2 *
               (x j ^ 2 / gap s (j - 1) - x (j - 1)%Z ^ 2 / gap s j) -
               2 * strength (j - 1) * strength j * x (j - 1)%Z * x (j + 1)%Z / gap s j)
        else - 2 * strength (j - 1) * x (j - 1)%Z * x j).
      assert (ends : sum (fun j => edge j - edge (j + 1)%Z) 0 b = 0).
      { rewrite sum_telescope by lia. unfold edge. rewrite strength_first, Z.add_simpl_r.
        rewrite !(vanishes_beyond x b), !(vanishes_beyond x (b + 1)) by (easy || lia).
        destruct Nat.eqb; unfold Rdiv; ring. }
      rewrite <- (Rplus_0_r (_ + _)), <- ends at 1. unfold Rminus at 1.
      rewrite Ropp_mult_distr_l, <- !sum_scal, <- !sum_plus. apply sum_ext. intros j [Hj _]. clear ends.
      assert (diagonal : least_diagonal s kappa j * v j ^ 2 = kappa * x j ^ 2 + gap s j * z j ^ 2).
      { unfold least_diagonal. rewrite Hv. destruct (fittest s j) eqn:E; [rewrite (Hz j E) | rewrite (Hx j E)]; ring. }
      assert (cross : link (j - 1) * v (j - 1)%Z * v j = strength (j - 1) *
                      if (m =? 1)%nat then x (j - 1)%Z * z j + z (j - 1)%Z * x j else x (j - 1)%Z * x j).
      { unfold link, ties, iota. rewrite Z.sub_add, !Hv.
        destruct (fittest s j) eqn:E; [rewrite (Hz j E) | rewrite (Hx j E)];
          (destruct (fittest s (j - 1)) eqn:F; [rewrite (Hz _ F) | rewrite (Hx _ F)]); destruct Hm as [-> | ->]; simpl;
            ring. }
      transitivity (theta * (least_diagonal s kappa j * v j ^ 2) - 2 * (link (j - 1) * v (j - 1)%Z * v j));
        [unfold form_term; ring | rewrite diagonal, cross].
      unfold edge, best, gamma_diagonal, gamma_off, reach. rewrite Z.add_simpl_r.
      destruct Nat.eqb; [|unfold strength; ring].
      set (pull := strength (j - 1) * _ + _).
      replace (theta * gap s j * _) with (theta * gap s j * z j ^ 2 - 2 * z j * pull + / theta * pull ^ 2 / gap s j).
      - unfold pull, Rdiv.
        replace (mu ^ 2 * (_ + _)) with (strength j ^ 2 * / gap s (j + 1) + strength (j - 1) ^ 2 * / gap s (j - 1))
          by (rewrite !strength_square, Z.sub_add by lia; ring).
        unfold strength. replace (j + 1 + 1)%Z with (j + 2)%Z by lia. ring.
      - generalize (Hz j). case fittest_spec; [intros -> -> | intros]; [|easy | field; lra].
        unfold Rdiv. rewrite Rinv_0. ring.
    Qed.

    Lemma scaled_norm x : 0 < kappa -> 0 <= theta * kappa * norm x.
    Proof. auto using Rmult_le_pos, Rlt_le, norm_nonneg. Qed.

    Lemma semidefinite_of_gamma v :
      theta <= 1 -> 0 < kappa -> gamma_at_most s (theta ^ 2 * kappa) -> 0 <= sum (term v) 0 b.
    Proof.
      intros small pos H. set (x j := if fittest s j then v j else 0).
      assert (Hx : on_fittest s x) by (intros j E; unfold x; now rewrite E).
      rewrite (completed x (fun j => v j - x j) v Hx); [| intros j E; unfold x; rewrite E; ring | intros; ring].
      apply Rplus_le_le_0_compat.
      - specialize (H x Hx). generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ Htheta)) H).
        replace (/ theta * (_ * _)) with (theta * kappa * norm x) by (field; lra). destruct Nat.eqb; [lra|].
        generalize (Rmult_le_compat_r _ _ _ (scaled_norm x pos) small). lra.
      - apply sum_nonneg. intros j [Hj _]. auto using Rmult_le_pos, pow2_ge_0, Rlt_le, gap_nonneg.
    Qed.

    Lemma gamma_of_semidefinite :
      1 <= theta -> 0 < kappa -> (forall v, 0 <= sum (term v) 0 b) -> gamma_at_most s (theta ^ 2 * kappa).
    Proof.
      intros large pos H x Hx. specialize (H (fun j => x j + best x j)).
      rewrite (completed x (best x) _ Hx) in H; [| |easy].
      - rewrite sum_zero in H by (intros; ring). destruct Nat.eqb.
        + apply Rmult_le_reg_l with (1 := Rinv_0_lt_compat _ Htheta).
          replace (/ theta * (_ * _)) with (theta * kappa * norm x) by (field; lra). lra.
        + generalize (Rmult_le_compat_r _ _ _ (scaled_norm x pos) large). lra.
      - intros j. unfold best. case fittest_spec; [intros -> _ | easy].
        unfold Rdiv. rewrite Rinv_0. destruct Nat.eqb; ring.
    Qed.
  End Squares.

  (** * The top of Gamma *)

  Lemma over_gap_nonneg x j : 0 <= x -> (0 <= j)%Z -> 0 <= x / gap s j.
  Proof.
    intros Hx [pos | <-]%gap_nonneg; [apply le_div_of_mul; lra|]. unfold Rdiv. rewrite Rinv_0. lra.
  Qed.

  Lemma gamma_entries j : (0 <= j)%Z -> 0 <= gamma_diagonal s j /\ 0 <= gamma_off s j.
  Proof.
    intros Hj. unfold gamma_diagonal, gamma_off.
    destruct Nat.eqb; split; auto using Rle_refl, Rmult_le_pos, Rlt_le, sqrt_pos.
    - apply Rmult_le_pos, Rplus_le_le_0_compat; [apply pow2_ge_0 | apply over_gap_nonneg; [apply IZR_le|]; lia |].
      destruct (Z.eq_dec j 0) as [-> |]; [lra | apply over_gap_nonneg; [apply IZR_le|]; lia].
    - apply over_gap_nonneg; [auto using Rmult_le_pos, pow2_ge_0, sqrt_pos | lia].
  Qed.

  Lemma gamma_bounded : exists x, gamma_at_most s x.
  Proof.
    exists (sum (fun j => gamma_diagonal s j + 2 * gamma_off s j) 0 a). intros v Hv. unfold gamma_form.
    rewrite Rmult_comm, <- sum_scal, sum_below_sum, Z.add_simpl_r by lia. apply sum_le. intros j [Hj _].
    destruct (gamma_entries j Hj) as [on off], (norm_term v j Hv Hj) as [_ here].
    assert (product : v j * v (j + reach s)%Z <= norm v).
    { generalize (norm_term v (j + reach s) Hv ltac:(unfold reach; destruct Nat.eqb; lia)),
        (pow2_ge_0 (v j - v (j + reach s)%Z)). lra. }
    generalize (Rmult_le_compat_l _ _ _ on here), (Rmult_le_compat_l _ _ _ off product). lra.
  Qed.

  Lemma gamma_positive : least_root s -> exists v, on_fittest s v /\ 0 < gamma_form s v.
  Proof.
    intros least. set (v j := if fittest s j then 1 else 0). exists v. split; [intros j E; unfold v; now rewrite E|].
    set (g j := gamma_diagonal s j * v j ^ 2 + 2 * gamma_off s j * v j * v (j + reach s)%Z).
    enough (exists j, (0 <= j <= a)%Z /\ 0 < g j) as (k & Hk & pos).
    { apply Rlt_le_trans with (1 := pos). unfold gamma_form. rewrite sum_below_sum, Z.add_simpl_r by lia.
      apply (sum_term_le g); [|easy]. intros j [Hj%gamma_entries _]. unfold g, v. do 2 destruct fittest; lra. }
    destruct Hm as [E | E].
    - exists a. split; [lia|]. unfold g, v, reach, gamma_diagonal. rewrite E. cbn [Nat.eqb].
      rewrite (beyond_peak s (a + 2)) by (easy || lia). case fittest_spec; [intros _ | now rewrite gap_peak].
      assert (0 < IZR (a + 1) / gap s (a + 1)) by (apply Rdiv_lt_0_compat; [apply IZR_lt | apply Hs]; lia).
      assert (0 <= IZR a / gap s (a - 1)).
      { destruct (Z.eq_dec a 0) as [-> |]; [lra | apply over_gap_nonneg; [apply IZR_le|]; lia]. }
      enough (0 < mu ^ 2 * (IZR (a + 1) / gap s (a + 1) + IZR a / gap s (a - 1))) by lra.
      apply Rmult_lt_0_compat; [now apply pow_lt | lra].
    - destruct (least E) as (j & Hj & both). exists j.
      unfold g, v, reach, gamma_diagonal, gamma_off. rewrite E. cbn [Nat.eqb].
      unfold ties, iota in both. generalize (beyond_peak s j Hs). destruct (fittest s j), (fittest s (j + 1)); try easy.
      split; [lia|]. generalize (Rmult_lt_0_compat _ _ Hmu (sqrt_lt_R0 _ (IZR_lt 0 (j + 1) ltac:(lia)))). lra.
  Qed.

  Lemma gamma_top_exists : least_root s -> exists kappa, 0 < kappa /\ gamma_top s kappa.
  Proof.
    intros (v0 & Hv0 & pos)%gamma_positive. set (exceeded x := exists v, on_fittest s v /\ x * norm v < gamma_form s v).
    assert (bound : forall x, gamma_at_most s x -> is_upper_bound exceeded x).
    { intros x H x' (v & Hv%H & less). generalize (norm_nonneg v). nra. }
    destruct (completeness exceeded) as (kappa & upper & least).
    - destruct gamma_bounded as [x H%bound]. now exists x.
    - exists 0, v0. split; [easy | lra].
    - assert (H : gamma_at_most s kappa).
      { intros v Hv. apply Rnot_lt_le. intros less. pose proof (norm_nonneg v).
        set (more := (gamma_form s v - kappa * norm v) / (norm v + 1)).
        assert (0 < more /\ more * (norm v + 1) = gamma_form s v - kappa * norm v).
        { unfold more. split; [apply Rdiv_lt_0_compat | field]; lra. }
        enough (kappa + more <= kappa) by lra. apply upper. exists v. split; [easy | lra]. }
      exists kappa. split; [generalize (H v0 Hv0), (norm_nonneg v0); nra | split; auto].
  Qed.

  Lemma gamma_top_alone : (forall j, (0 <= j < a)%Z -> 0 < gap s j) -> gamma_top s (gamma_diagonal s a).
  Proof.
    intros alone. assert (single : forall g, (forall j, fittest s j = false -> g j = 0) -> sum_below (a + 1) g = g a).
    { intros g H. rewrite sum_below_sum, Z.add_simpl_r, sum_last, sum_zero; try lia; [ring|].
      intros j Hj. apply H. generalize (alone j ltac:(lia)). case fittest_spec; [lra | easy]. }
    assert (form : forall v, on_fittest s v -> norm v = v a ^ 2 /\ gamma_form s v = gamma_diagonal s a * v a ^ 2).
    { intros v Hv. unfold gamma_form. rewrite !single by (intros j ->%Hv; ring).
      rewrite (vanishes_beyond v (a + reach s)); [lra | easy | unfold reach; destruct Nat.eqb; lia]. }
    split; [intros v [-> ->]%form; lra|]. intros x H. set (v j := if fittest s j then 1 else 0).
    assert (Hv : on_fittest s v) by (intros j F; unfold v; now rewrite F).
    generalize (H v Hv). destruct (form v Hv) as [-> ->]. unfold v. case fittest_spec; [lra | now rewrite gap_peak].
  Qed.
End Gamma.
