(** A solution of (1.1) that starts as a population remains one.

    The squares of the negative parts, and of the error in the total, start at 0 and grow at most in proportion to
    themselves. The standard library's mean value theorem assumes the excluded middle, so [nonincreasing]
    stands in for it. *)

From CrowKimura Require Import Perron Completeness.

Lemma nonincreasing f a b :
  a <= b -> (forall t, a <= t <= b -> exists d, derivable_pt_lim f t d /\ d <= 0) -> f b <= f a.
Proof.
  intros Hab H. apply Rnot_lt_le. intros rises. destruct (small_multiple (b - a) ((f b - f a) / 2)) as (e & He & small);
    [lra|]. specialize (small e ltac:(lra)).
  apply (local_to_global (fun x y => f y - f x <= e * (y - x)) a b Hab); [intros; lra | | lra].
  intros c Hc. destruct (H c Hc) as (d & Hd & sign). destruct (Hd e He) as [delta close].
  exists delta. split; [apply cond_pos|]. intros x _ near. destruct (Req_dec x c) as [-> | other]; [lra|].
  specialize (close (x - c) ltac:(lra) near). rewrite Rplus_minus in close. apply Rabs_def2 in close.
  assert (E : f x - f c = (f x - f c) / (x - c) * (x - c)) by (field; lra).
  revert close E. generalize ((f x - f c) / (x - c)). intros q [slope _] E. clear - slope E sign. nra.
Qed.

Lemma derivative_same f t d d' : derivable_pt_lim f t d -> d = d' -> derivable_pt_lim f t d'.
Proof. now intros H <-. Qed.

Lemma sum_derivative (f : R -> Z -> R) d t a b :
  (forall i, (a <= i <= b)%Z -> derivable_pt_lim (fun t => f t i) t (d i)) ->
  derivable_pt_lim (fun t => sum (f t) a b) t (sum d a b).
Proof.
  unfold sum. remember (Z.to_nat (b + 1 - a)) as n eqn:E. revert a E. induction n as [|n IH]; intros a E H.
  - apply derivable_pt_lim_const.
  - apply (derivable_pt_lim_plus (fun t => f t a) (fun t => sum_from (f t) (a + 1) n)); [|apply IH; intros];
      try apply H; lia.
Qed.

Lemma gronwall f g T :
  0 <= T -> f 0 = 0 -> (forall t, 0 <= f t) ->
  (forall t, 0 <= t -> continuity_pt g t /\ exists d, derivable_pt_lim f t d /\ d <= g t * f t) -> f T = 0.
Proof.
  intros HT start nonneg H. destruct (Req_dec (f T) 0) as [|grown]; [easy|]. exfalso.
  apply (local_to_global (fun a b => f a = 0 -> f b = 0) 0 T HT); [auto | | auto]. intros c Hc.
  destruct (proj1 (H c (proj1 Hc)) 1 Rlt_0_1) as (delta & Hdelta & near). set (C := Rabs (g c) + 1).
  assert (HC : 0 < C) by (generalize (Rabs_pos (g c)); unfold C; lra). pose proof (Rinv_0_lt_compat C HC).
  assert (short : forall a b, 0 <= a <= b -> c - delta < a -> b < c + delta -> b - a < / C -> f a = 0 -> f b = 0).
  { intros a b Hab Ha Hb brief%(Rmult_lt_compat_l C _ _ HC) zero. rewrite Rinv_r in brief by lra.
    enough (falls : f b * (1 - C * (b - a)) <= f a * (1 - C * (a - a))).
    { rewrite zero in falls. generalize (nonneg b). clear - falls brief. nra. }
    apply (nonincreasing (fun t => f t * (1 - C * (t - a)))); [easy|]. intros t Ht.
    destruct (H t) as (_ & d & Hd & slow); [lra|]. eexists. split.
    - exact (derivable_pt_lim_mult _ _ _ _ _ Hd (derivable_pt_lim_minus _ _ _ _ _ (derivable_pt_lim_const 1 t)
        (derivable_pt_lim_scal _ C _ _
           (derivable_pt_lim_minus _ _ _ _ _ (derivable_pt_lim_id t) (derivable_pt_lim_const a t))))).
    - assert (bound : g t <= C).
      { destruct (Req_dec c t) as [<- | other]; [generalize (Rle_abs (g c)); unfold C; lra|].
        assert (close : Rabs (t - c) < delta) by (apply Rabs_def1; lra).
        generalize (Rabs_def2 _ _ (near t (conj (conj I other) close))) (Rle_abs (g c)). unfold C. lra. }
      apply (Rmult_le_compat_r _ _ _ (nonneg t)) in bound. unfold minus_fct, mult_real_fct, fct_cte, id.
      assert (share : 0 <= C * (t - a) <= 1) by (clearbody C; clear - HC Ht brief; nra).
      assert (d <= C * f t /\ 0 <= C * f t) as [fast pos] by (split; [|apply Rmult_le_pos; [|apply nonneg]]; lra).
      enough (d * (1 - C * (t - a)) <= C * f t) by lra. revert share fast pos.
      generalize (C * (t - a)) (C * f t). clear. intros. nra. }
  exists (Rmin delta (/ C)). split; [now apply Rmin_pos|]. intros t Ht [?%Rabs_def2 ?%Rabs_def2]%Rmin_Rgt_l.
  split; intros ?; apply short; lra.
Qed.

Lemma negative_part_derivative x : derivable_pt_lim (fun x => Rmin x 0 ^ 2) x (2 * Rmin x 0).
Proof.
  intros eps Heps. exists (mkposreal eps Heps). intros h Hh small. apply Rle_lt_trans with (2 := small).
  apply Rmult_le_reg_r with (1 := Rabs_pos_lt h Hh). rewrite <- !Rabs_mult, (Rabs_pos_eq (h * h)) by nra.
  replace (_ * h) with (Rmin (x + h) 0 ^ 2 - Rmin x 0 ^ 2 - 2 * Rmin x 0 * h) by now field.
  clear. apply Rabs_le. unfold Rmin. repeat destruct Rle_dec; nra.
Qed.

Section Trajectory.
  Variables (N : Z) (m : Z -> R) (rate : Z -> Z -> R) (x : R -> Z -> R).
  Local Notation class i := (0 <= i <= N)%Z.
  Hypotheses (HN : (0 <= N)%Z) (columns : conservative N rate) (linked : connected N rate).
  Hypothesis Hx : trajectory N m rate x.

  Let mean t := sum (fun i => m i * x t i) 0 N.

  Lemma growth_continuous K t : 0 <= t -> continuity_pt (fun t => K - 2 * mean t) t.
  Proof.
    intros Ht. assert (continuity_pt mean t); [|now reg]. apply derivable_continuous_pt. eexists.
    apply (sum_derivative (fun t i => m i * x t i)). intros i Hi.
    exact (derivable_pt_lim_scal _ (m i) _ _ (proj2 Hx t i Ht Hi)).
  Qed.

  Lemma total_stays T : 0 <= T -> sum (x T) 0 N = 1.
  Proof.
    intros HT. apply Rminus_diag_uniq, Rsqr_0_uniq.
    apply (gronwall (fun t => (sum (x t) 0 N - 1)²) (fun t => 0 - 2 * mean t) T HT); [|intros; apply Rle_0_sqr|].
    - rewrite <- over_sum, (proj2 (proj1 Hx)) by easy. unfold Rsqr. ring.
    - intros t Ht. split; [now apply growth_continuous|].
      pose proof (derivable_pt_lim_minus _ _ _ _ _ (sum_derivative x _ t 0 N (fun i => proj2 Hx t i Ht))
                    (derivable_pt_lim_const 1 t)) as H.
      eexists. split; [exact (derivable_pt_lim_mult _ _ _ _ _ H H)|].
      unfold velocity, minus_fct, fct_cte, Rsqr, average.
      rewrite sum_plus, mutation_conserves, over_sum by easy. fold (mean t).
      rewrite (sum_linear 1 (- mean t) _ (fun i => m i * x t i) (x t)) by (intros; ring). fold (mean t). lra.
  Qed.

  Let debt p := sum (fun i => Rmin (p i) 0 ^ 2) 0 N.

  Lemma debt_term p i : class i -> 0 <= Rmin (p i) 0 ^ 2 <= debt p.
  Proof. split; [|apply (sum_term_le (fun i => Rmin (p i) 0 ^ 2))]; auto using pow2_ge_0. Qed.

  Lemma debt_inflow p c i j :
    class i -> class j -> (i <> j -> 0 <= c) -> Rmin (p i) 0 * (c * p j) <= debt p * Rabs c.
  Proof.
    intros Hi%(debt_term p) Hj%(debt_term p) sign. revert Hi Hj. generalize (debt p). clear - sign. intros E Hi Hj.
    destruct (Z.eq_dec i j) as [-> | Hc%sign].
    - replace (_ * (c * _)) with (Rmin (p j) 0 ^ 2 * c) by (unfold Rmin; destruct Rle_dec; ring).
      generalize (Rle_abs c) (Rabs_pos c). revert Hj. generalize (Rmin (p j) 0 ^ 2). intros. nra.
    - rewrite Rabs_pos_eq by easy. enough (Rmin (p i) 0 * p j <= E) as ?%(Rmult_le_compat_l c) by lra.
      apply Rle_trans with (Rmin (p i) 0 * Rmin (p j) 0).
      + apply Rmult_le_compat_neg_l; [apply Rmin_r | apply Rmin_l].
      + generalize (pow2_ge_0 (Rmin (p i) 0 - Rmin (p j) 0)). lra.
  Qed.

  Lemma no_debt T : 0 <= T -> debt (x T) = 0.
  Proof.
    intros HT. set (row i := Rabs (m i) + sum (fun j => Rabs (rate i j)) 0 N).
    apply (gronwall (fun t => debt (x t)) (fun t => 2 * sum row 0 N - 2 * mean t) T HT).
    - apply sum_zero. intros i Hi. rewrite Rmin_right by now apply Hx. ring.
    - intros t. apply sum_nonneg. auto using pow2_ge_0.
    - intros t Ht. split; [now apply growth_continuous|].
      exists (sum (fun i => 2 * Rmin (x t i) 0 * velocity N m rate (x t) i) 0 N). split.
      + apply sum_derivative. intros i Hi.
        exact (derivable_pt_lim_comp _ _ _ _ _ (proj2 Hx t i Ht Hi) (negative_part_derivative _)).
      + apply Rle_trans with (sum (fun i => 2 * debt (x t) * row i + -2 * mean t * Rmin (x t i) 0 ^ 2) 0 N);
          [|rewrite sum_plus, !sum_scal; fold (debt (x t)); lra].
        apply sum_le. intros i Hi. unfold velocity, average, applied, row. rewrite !over_sum by easy. fold (mean t).
        assert (Rmin (x t i) 0 * sum (fun j => rate i j * x t j) 0 N <=
                debt (x t) * sum (fun j => Rabs (rate i j)) 0 N).
        { rewrite <- !sum_scal. apply sum_le. intros j Hj. apply debt_inflow; auto. now apply linked. }
        replace (Rmin (x t i) 0 ^ 2) with (Rmin (x t i) 0 * x t i) by (unfold Rmin; destruct Rle_dec; ring).
        generalize (debt_inflow (x t) (m i) i i Hi Hi ltac:(easy)). lra.
  Qed.
End Trajectory.

Theorem trajectory_population N m rate x t :
  (0 <= N)%Z -> conservative N rate -> connected N rate -> trajectory N m rate x -> 0 <= t -> population N (x t).
Proof.
  intros HN columns linked Hx Ht. split; [|rewrite over_sum by easy; now apply (total_stays N m rate)].
  intros i Hi. generalize (debt_term N (x t) i Hi). rewrite (no_debt N m rate) by easy.
  unfold Rmin. destruct Rle_dec; [nra | lra].
Qed.
