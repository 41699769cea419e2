(** For any irreducible mutation matrix, one positive equilibrium attracts every population.

    Let p and u be the right and left Perron vectors, and y_i = x_i / p_i. Under the weights u_i p_i, the variance of y
    over the square of its mean falls at a rate proportional to itself. *)

From CrowKimura Require Import Perron Trajectories.

Section Flow.
  Variables (N : Z) (B : Z -> Z -> R) (lambda : R) (p u : Z -> R).
  Local Notation class i := (0 <= i <= N)%Z.
  Hypothesis HN : (0 <= N)%Z.
  Hypothesis B_nonneg : forall i j, class i -> class j -> 0 <= B i j.
  Hypothesis B_leads : forall i j, class i -> class j -> leads N B i j.
  Hypothesis right : forall i, class i -> 0 < p i /\ sum (fun j => B i j * p j) 0 N = lambda * p i.
  Hypothesis left : forall j, class j -> 0 < u j /\ sum (fun i => B i j * u i) 0 N = lambda * u j.
  Hypothesis p_total : sum p 0 N = 1.
  Hypothesis weights_total : sum (fun i => u i * p i) 0 N = 1.

  Let mean y := sum (fun i => u i * p i * y i) 0 N.
  Let variance y := mean (fun i => y i * y i) - mean y * mean y.
  Let flows g := sum (fun i => sum (fun j => u i * B i j * p j * g i j) 0 N) 0 N.
  Let energy y := flows (fun i j => (y i - y j) ^ 2).

  Lemma weight_positive i : class i -> 0 < u i * p i.
  Proof. intros Hi. apply Rmult_lt_0_compat; [now apply left | now apply right]. Qed.

  Lemma flows_in y : flows (fun i _ => y i) = lambda * mean y.
  Proof.
    apply sum_factor. intros i Hi.
    rewrite (sum_factor (u i * y i) _ (fun j => B i j * p j)), (proj2 (right i Hi)); intros; ring.
  Qed.

  Lemma flows_out y : flows (fun _ j => y j) = lambda * mean y.
  Proof.
    unfold flows. rewrite sum_exchange. apply sum_factor. intros j Hj.
    rewrite (sum_factor (p j * y j) _ (fun i => B i j * u i)), (proj2 (left j Hj)); intros; ring.
  Qed.

  Lemma energy_expanded y : energy y = 2 * lambda * mean (fun i => y i * y i) - 2 * flows (fun i j => y i * y j).
  Proof.
    transitivity (1 * flows (fun i j => y i * y i + y j * y j) + -2 * flows (fun i j => y i * y j)).
    - do 2 (apply sum_linear; intros). ring.
    - replace (flows (fun i j => _ + _)) with (1 * flows (fun i _ => y i * y i) + 1 * flows (fun _ j => y j * y j)).
      + rewrite (flows_in (fun i => y i * y i)), (flows_out (fun i => y i * y i)). ring.
      + symmetry. do 2 (apply sum_linear; intros). ring.
  Qed.

  Lemma energy_term y i j : class i -> class j -> 0 <= u i * B i j * p j * (y i - y j) ^ 2 <= energy y.
  Proof.
    assert (H : forall i j, class i -> class j -> 0 <= u i * B i j * p j * (y i - y j) ^ 2).
    { intros k l Hk Hl. apply Rmult_le_pos; [|apply pow2_ge_0].
      repeat apply Rmult_le_pos; auto; apply Rlt_le; [now apply left | now apply right]. }
    intros Hi Hj. split; [auto|]. eapply Rle_trans; [|apply sum_term_le with (k := i); auto using sum_nonneg].
    apply (sum_term_le (fun j => u i * B i j * p j * (y i - y j) ^ 2)); auto.
  Qed.

  Lemma energy_along i k : leads N B i k -> class k -> exists K, forall y, (y k - y i) ^ 2 <= K * energy y.
  Proof.
    induction 1 as [i | i j k Hj _ IH edge]; intros Hk; [exists 0; intros; lra|]. destruct (IH Hj) as [K HK].
    assert (pos : 0 < u k * B k j * p j) by (repeat apply Rmult_lt_0_compat; [apply left | | apply right]; easy).
    exists (2 * K + 2 * / (u k * B k j * p j)). intros y. destruct (energy_term y k j Hk Hj) as [_ step].
    apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ pos))) in step.
    rewrite <- Rmult_assoc, Rinv_l in step by lra. generalize (HK y) (pow2_ge_0 (y k - 2 * y j + y i)). lra.
  Qed.

  Lemma mean_square y c : mean (fun i => (y i - c) ^ 2) = variance y + (mean y - c) ^ 2.
  Proof.
    unfold variance, mean. rewrite (sum_linear 1 (c * c) _ (fun i => u i * p i * (y i * y i - 2 * c * y i))
                                      (fun i => u i * p i)), weights_total by (intros; ring).
    rewrite (sum_linear 1 (-2 * c) _ (fun i => u i * p i * (y i * y i)) (fun i => u i * p i * y i)); intros; ring.
  Qed.

  Lemma variance_term y i : class i -> 0 <= u i * p i * (y i - mean y) ^ 2 <= variance y.
  Proof.
    assert (H : forall i, class i -> 0 <= u i * p i * (y i - mean y) ^ 2).
    { intros k Hk. apply Rmult_le_pos; auto using Rlt_le, weight_positive, pow2_ge_0. }
    intros Hi. split; [auto|]. apply Rle_trans with (1 := sum_term_le _ 0 N i H Hi).
    change (mean (fun i => (y i - mean y) ^ 2) <= variance y). rewrite mean_square. lra.
  Qed.

  Lemma poincare : exists c, 0 < c /\ forall y, c * variance y <= energy y.
  Proof.
    destruct (for_small_all (fun i c => forall y, c * (y i - y 0%Z) ^ 2 <= energy y) 0 N) as (c & Hc & H).
    - intros i Hi. destruct (energy_along 0 i) as [K HK]; [apply B_leads; lia | easy |].
      destruct (small_multiple K 1 Rlt_0_1) as (d & Hd & small). exists d. split; [easy|]. intros e He y.
      assert (nonneg : 0 <= energy y) by (generalize (energy_term y i i Hi Hi); lra).
      generalize (Rmult_le_compat_r _ _ _ nonneg (small e He)) (Rmult_le_compat_l e _ _ ltac:(lra) (HK y)). lra.
    - exists c. split; [easy|]. intros y. apply Rle_trans with (c * mean (fun i => (y i - y 0%Z) ^ 2)).
      + rewrite mean_square. apply Rmult_le_compat_l; [|generalize (pow2_ge_0 (mean y - y 0%Z))]; lra.
      + rewrite <- (Rmult_1_r (energy y)), <- weights_total. unfold mean. rewrite <- !sum_scal. apply sum_le.
        intros i Hi. generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (weight_positive i Hi)) (H c ltac:(lra) i Hi y)).
        lra.
  Qed.

  Variables (x : R -> Z -> R) (dilution : R -> R).
  Hypothesis x_population : forall t, 0 < t -> (forall i, class i -> 0 <= x t i) /\ sum (x t) 0 N = 1.
  Hypothesis x_moves : forall t i, 0 < t -> class i ->
    derivable_pt_lim (fun t => x t i) t (sum (fun j => B i j * x t j) 0 N - dilution t * x t i).

  Let y t i := / p i * x t i.
  Let y' t i := / p i * (sum (fun j => B i j * x t j) 0 N - dilution t * x t i).

  Lemma y_moves t i : 0 < t -> class i -> derivable_pt_lim (fun t => y t i) t (y' t i).
  Proof. intros. now apply (derivable_pt_lim_scal (fun t => x t i)), x_moves. Qed.

  Lemma mean_velocity t g :
    mean (fun i => g i * y' t i) = 1 * flows (fun i j => g i * y t j) + - dilution t * mean (fun i => g i * y t i).
  Proof.
    apply sum_linear. intros i Hi. rewrite (sum_factor (u i * g i) _ (fun j => B i j * x t j)); unfold y, y'.
    - field. now apply Rgt_not_eq, right.
    - intros j Hj. field. now apply Rgt_not_eq, right.
  Qed.

  Lemma mean_moves t : 0 < t -> derivable_pt_lim (fun t => mean (y t)) t ((lambda - dilution t) * mean (y t)).
  Proof.
    intros Ht. apply derivative_same with (mean (fun i => 1 * y' t i)).
    - apply sum_derivative. intros i Hi. rewrite Rmult_1_l. now apply (derivable_pt_lim_scal (fun t => y t i)), y_moves.
    - rewrite mean_velocity, (flows_out (fun j => 1 * y t j)).
      replace (mean (fun j => 1 * y t j)) with (mean (y t)) by (apply sum_ext; intros; ring). ring.
  Qed.

  Lemma variance_moves t :
    0 < t -> derivable_pt_lim (fun t => variance (y t)) t (2 * (lambda - dilution t) * variance (y t) - energy (y t)).
  Proof.
    intros Ht. assert (square : derivable_pt_lim (fun t => mean (fun i => y t i * y t i)) t
                                  (2 * mean (fun i => y t i * y' t i))).
    { unfold mean. rewrite <- sum_scal. apply sum_derivative. intros i Hi. pose proof (y_moves t i Ht Hi) as H.
      apply (derivative_same _ _ _ _ (derivable_pt_lim_scal _ (u i * p i) _ _ (derivable_pt_lim_mult _ _ _ _ _ H H))).
      ring. }
    pose proof (mean_moves t Ht) as H.
    apply (derivative_same _ _ _ _ (derivable_pt_lim_minus _ _ _ _ _ square (derivable_pt_lim_mult _ _ _ _ _ H H))).
    rewrite mean_velocity, energy_expanded. unfold variance. ring.
  Qed.

  Lemma mean_bounds t : 0 < t -> 0 < mean (y t) <= sum u 0 N.
  Proof.
    intros [nonneg one]%x_population. replace (mean (y t)) with (sum (fun i => u i * x t i) 0 N).
    2: { apply sum_ext. intros i Hi. unfold y. field. now apply Rgt_not_eq, right. }
    split.
    - destruct (small_multiples (fun _ => 1) u 0 N) as (e & He & low); [now apply left|].
      apply Rlt_le_trans with (e * sum (x t) 0 N); [rewrite one; lra|]. rewrite <- sum_scal. apply sum_le.
      intros i Hi. apply Rmult_le_compat_r; [auto | generalize (low i Hi); lra].
    - apply sum_le. intros i Hi. apply Rle_trans with (u i * sum (x t) 0 N); [|rewrite one; lra].
      apply Rmult_le_compat_l; [now apply Rlt_le, left | now apply sum_term_le].
  Qed.

  Lemma variance_falls : exists t0 K, 0 < t0 /\ forall t, t0 <= t -> t * variance (y t) <= K.
  Proof.
    destruct poincare as (c & Hc & gap). pose proof (Rinv_0_lt_compat c Hc) as Ht0.
    set (W t := t * variance (y t) / (mean (y t) * mean (y t))).
    exists (/ c), (Rabs (W (/ c)) * (sum u 0 N * sum u 0 N)). split; [easy|]. intros t Ht.
    assert (falls : W t <= W (/ c)).
    { apply nonincreasing; [easy|]. intros s Hs. assert (pos : 0 < s) by lra. destruct (mean_bounds s pos) as [HL _].
      pose proof (Rmult_lt_0_compat _ _ HL HL) as HL2.
      exists ((variance (y s) - s * energy (y s)) * / (mean (y s) * mean (y s))). split.
      - pose proof (mean_moves s pos) as H. apply (derivative_same _ _ _ _ (derivable_pt_lim_div _ _ _ _ _
          (derivable_pt_lim_mult _ _ _ _ _ (derivable_pt_lim_id s) (variance_moves s pos))
          (derivable_pt_lim_mult _ _ _ _ _ H H) (Rgt_not_eq _ _ HL2))).
        unfold mult_fct, id, Rsqr. field. lra.
      - rewrite <- (Rmult_0_l (/ (mean (y s) * mean (y s)))).
        apply Rmult_le_compat_r; [now apply Rlt_le, Rinv_0_lt_compat|].
        assert (late : 1 <= s * c) by (rewrite <- (Rinv_l c) by lra; apply Rmult_le_compat_r; lra).
        assert (nonneg : 0 <= variance (y s)) by (generalize (variance_term (y s) 0 ltac:(lia)); lra).
        generalize (Rmult_le_compat_r _ _ _ nonneg late) (Rmult_le_compat_l s _ _ ltac:(lra) (gap (y s))). lra. }
    destruct (mean_bounds t) as [low high]; [lra|].
    replace (t * _) with (W t * (mean (y t) * mean (y t))) by (unfold W; field; lra).
    apply Rle_trans with (Rabs (W (/ c)) * (mean (y t) * mean (y t))).
    - apply Rmult_le_compat_r; [apply Rle_0_sqr | generalize (Rle_abs (W (/ c))); lra].
    - apply Rmult_le_compat_l; [apply Rabs_pos | apply Rmult_le_compat; lra].
  Qed.

  Lemma flow_settles : settles_at N x p.
  Proof.
    intros eps Heps. destruct variance_falls as (t0 & K & Ht0 & falls). set (e := eps / 3).
    destruct (small_multiples (fun _ => K) (fun i => u i * p i * e ^ 2) 0 N) as (d & Hd & small).
    { intros i Hi. apply Rmult_lt_0_compat; [now apply weight_positive | apply pow_lt; unfold e; lra]. }
    exists (Rmax t0 (/ d)). intros t k Ht Hk. generalize (Rmax_l t0 (/ d)) (Rmax_r t0 (/ d)). intros after late.
    assert (low : variance (y t) <= d * K).
    { assert (long : 1 <= d * t) by (rewrite <- (Rinv_r d) by lra; apply Rmult_le_compat_l; lra).
      assert (nonneg : 0 <= variance (y t)) by (generalize (variance_term (y t) k Hk); lra).
      generalize (Rmult_le_compat_r _ _ _ nonneg long) (Rmult_le_compat_l d _ _ ltac:(lra) (falls t ltac:(lra))). lra. }
    set (L := mean (y t)). assert (near : forall i, class i -> (L - e) * p i <= x t i <= (L + e) * p i).
    { intros i Hi. destruct (right i Hi) as [pos _]. replace (x t i) with (y t i * p i) by (unfold y; field; lra).
      assert (close : (y t i - L) ^ 2 <= e ^ 2).
      { apply Rmult_le_reg_l with (1 := weight_positive i Hi). generalize (variance_term (y t) i Hi) (small i Hi).
        fold L. lra. }
      assert (He : 0 < e) by (unfold e; lra). revert close. generalize (y t i). clearbody L e. clear - pos He.
      intros z close. split; apply Rmult_le_compat_r; nra. }
    assert (whole : (L - e) * sum p 0 N <= sum (x t) 0 N <= (L + e) * sum p 0 N).
    { rewrite <- !sum_scal. split; apply sum_le; apply near. }
    rewrite p_total, (proj2 (x_population t ltac:(lra))) in whole. specialize (near k Hk).
    assert (0 < p k <= 1) as Hp.
    { split; [now apply right|]. rewrite <- p_total. apply sum_term_le; [|easy]. intros i Hi. now apply Rlt_le, right. }
    unfold e in *. clearbody L. clear - near whole Hp Heps. apply Rabs_def1; nra.
  Qed.
End Flow.

Lemma leads_first N B i j k : (0 <= i <= N)%Z -> 0 < B j i -> leads N B j k -> leads N B i k.
Proof. intros Hi edge. induction 1; eauto using leads. Qed.

Lemma leads_transposed N B i k : leads N B i k -> (0 <= k <= N)%Z -> leads N (fun i j => B j i) k i.
Proof. induction 1 as [|i j k Hj _ IH edge]; intros Hk; [constructor | apply leads_first with j; auto]. Qed.

(** A Perron vector, scaled so that its sum with the positive weights [g] is 1. *)
Lemma scaled_perron_vector N B g :
  (0 <= N)%Z -> (forall i, (0 <= i <= N)%Z -> 0 < g i) ->
  (forall i j, (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> 0 <= B i j /\ leads N B i j) ->
  exists lambda v, sum (fun i => v i * g i) 0 N = 1 /\
    forall i, (0 <= i <= N)%Z -> 0 < v i /\ sum (fun j => B i j * v j) 0 N = lambda * v i.
Proof.
  intros HN Hg HB. destruct (perron_vector N B HN) as (lambda & v & H); try apply HB.
  set (mass := sum (fun i => v i * g i) 0 N).
  assert (terms : forall i, (0 <= i <= N)%Z -> 0 < v i * g i) by (intros; apply Rmult_lt_0_compat; [apply H|]; auto).
  assert (pos : 0 < mass) by (apply sum_pos with 0%Z; auto using Rlt_le with zarith).
  exists lambda, (fun i => / mass * v i). split; [|intros i Hi; split].
  - rewrite (sum_factor (/ mass) _ (fun i => v i * g i)) by (intros; ring). now apply Rinv_l, Rgt_not_eq.
  - apply Rmult_lt_0_compat; [now apply Rinv_0_lt_compat | now apply H].
  - rewrite (sum_factor (/ mass) _ (fun j => B i j * v j)), (proj2 (H i Hi)); intros; ring.
Qed.

Lemma attracting_eigenvector N m rate :
  (0 <= N)%Z -> conservative N rate -> connected N rate ->
  exists lambda p, (forall i, (0 <= i <= N)%Z -> 0 < p i) /\ over_classes N p = 1 /\ eigenpair N m rate lambda p /\
                   forall x, trajectory N m rate x -> settles_at N x p.
Proof.
  intros HN columns linked. set (shift := sum (fun i => Rabs (m i) + Rabs (rate i i)) 0 N).
  set (B i j := diagonal_matrix (fun i => m i + shift) i j + rate i j).
  assert (enough_shift : forall i, (0 <= i <= N)%Z -> 0 <= m i + shift /\ 0 <= m i + shift + rate i i).
  { intros i Hi. enough (Rabs (m i) + Rabs (rate i i) <= shift) by (split_Rabs; lra).
    apply (sum_term_le (fun i => Rabs (m i) + Rabs (rate i i))); auto using Rplus_le_le_0_compat, Rabs_pos. }
  assert (HB : forall i j, (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> 0 <= B i j /\ leads N B i j).
  { intros i j Hi Hj. destruct (linked i j Hi Hj) as [nonneg path]. split.
    - unfold B, diagonal_matrix. compare_classes; [subst; now apply enough_shift | rewrite Rplus_0_l; auto].
    - clear nonneg Hi Hj. induction path as [|i j k Hj _ IH edge]; [constructor | apply mutate with j; auto].
      generalize (enough_shift j Hj). unfold B, diagonal_matrix. compare_classes; lra. }
  assert (B_applied : forall v i, (0 <= i <= N)%Z ->
            sum (fun j => B i j * v j) 0 N = (m i + shift) * v i + applied N rate v i).
  { intros v i Hi. unfold applied. rewrite over_sum, <- (sum_diagonal N (fun i => m i + shift)), <- sum_plus by easy.
    apply sum_ext. intros. unfold B. ring. }
  destruct (scaled_perron_vector N B (fun _ => 1) HN (fun _ _ => Rlt_0_1) HB) as (lambda & p & one & right).
  rewrite (sum_ext _ p) in one by (intros; ring).
  destruct (scaled_perron_vector N (fun i j => B j i) p HN) as (lambda' & u & weights & left); [apply right | |].
  { intros i j Hi Hj. split; [|apply leads_transposed; [|easy]]; now apply HB. }
  assert (lambda' = lambda) as ->.
  { generalize (flows_in N B lambda p u right (fun _ => 1)) (flows_out N B lambda' p u left (fun _ => 1)). cbv beta.
    intros ->. rewrite (sum_ext _ (fun i => u i * p i)), weights by (intros; ring). lra. }
  exists (lambda - shift), p. rewrite over_sum by easy. repeat split; [apply right | easy | |].
  - intros i Hi. generalize (proj2 (right i Hi)). rewrite B_applied by easy. lra.
  - intros x H. apply (flow_settles N B lambda p u) with (dilution := fun t => average N m (x t) + shift);
      auto; try apply HB.
    + intros t Ht. rewrite <- over_sum by easy. apply (trajectory_population N m rate); auto using Rlt_le.
    + intros t i Ht Hi. apply (derivative_same _ _ _ _ (proj2 H t i (Rlt_le _ _ Ht) Hi)). rewrite B_applied by easy.
      unfold velocity. ring.
Qed.

Lemma eigenvalue_average N m rate lambda p :
  (0 <= N)%Z -> conservative N rate -> over_classes N p = 1 -> eigenpair N m rate lambda p -> lambda = average N m p.
Proof.
  intros HN columns one H. unfold average. rewrite over_sum in * by easy.
  generalize (sum_ext _ _ _ _ H). rewrite sum_plus, mutation_conserves, sum_scal, one by easy. lra.
Qed.

(** A population that is an eigenvector stays where it is. *)
Theorem eigenvector_at_rest N m rate lambda p :
  (0 <= N)%Z -> conservative N rate -> population N p -> eigenpair N m rate lambda p ->
  trajectory N m rate (fun _ => p).
Proof.
  intros HN columns Hp H. split; [easy|]. intros t i _ Hi.
  apply (derivative_same _ _ _ _ (derivable_pt_lim_const _ _)).
  unfold velocity. rewrite <- (eigenvalue_average N m rate lambda p) by (auto; apply Hp). generalize (H i Hi). lra.
Qed.

(** Exactly one population is an eigenvector. It is positive, its eigenvalue is its mean fitness, and every trajectory
    tends to it. *)
Theorem equilibrium_attracts N m rate :
  (0 <= N)%Z -> conservative N rate -> connected N rate ->
  exists p,
    population N p /\ (forall i, (0 <= i <= N)%Z -> 0 < p i) /\ eigenpair N m rate (average N m p) p /\
    (forall lambda q, population N q -> eigenpair N m rate lambda q ->
       lambda = average N m p /\ forall i, (0 <= i <= N)%Z -> q i = p i) /\
    (forall x, trajectory N m rate x -> settles_at N x p).
Proof.
  intros HN columns linked.
  destruct (attracting_eigenvector N m rate HN columns linked) as (lambda & p & pos & one & H & attracts).
  exists p. split; [split; auto using Rlt_le|]. split; [easy|].
  split; [now rewrite <- (eigenvalue_average N m rate lambda p)|]. split; [|easy]. intros lambda' q Hq H'.
  assert (same : forall i, (0 <= i <= N)%Z -> q i = p i).
  { intros i Hi. apply cond_eq. intros eps Heps.
    destruct (attracts _ (eigenvector_at_rest _ _ _ _ _ HN columns Hq H') eps Heps) as [T close].
    now apply (close T i (Rle_refl T)). }
  split; [|easy]. rewrite (eigenvalue_average N m rate lambda' q) by (auto; apply Hq).
  unfold average. rewrite !over_sum by easy. apply sum_ext. intros i Hi. now rewrite same.
Qed.

(** The scheme (1.3) meets both hypotheses. *)
Theorem site_scheme_irreducible N mu :
  (1 <= N)%Z -> 0 < mu ->
  conservative N (fun i j => mu * Q_entry N i j) /\ connected N (fun i j => mu * Q_entry N i j).
Proof.
  intros HN Hmu. split.
  - intros j Hj. rewrite over_sum by lia.
    set (w i := if (i =? j)%Z then - mu * IZR j else if (i =? j + 1)%Z then mu * (IZR N - IZR j) else 0).
    rewrite (sum_ext _ (fun i => w i - w (i + 1)%Z)), sum_telescope; [| lia | intros i _]; unfold w, Q_entry;
      compare_classes; try lra; (replace j with N by lia; lra) || (replace j with 0%Z by lia; lra).
  - intros i j Hi Hj. split.
    + intros other. apply Rmult_le_pos; [lra|]. unfold Q_entry. rewrite <- minus_IZR.
      compare_classes; apply IZR_le; lia.
    + destruct (Z_le_gt_dec i j); [apply (upward _ i N) | apply (downward _ 0 i)]; try lia; try apply stay;
        intros k Hk path; apply mutate with (2 := path); try lia; apply Rmult_lt_0_compat; auto;
        unfold Q_entry; rewrite <- minus_IZR; compare_classes; apply IZR_lt; lia.
Qed.
