(** The mean fitness of a fixed landscape tends to max (M, E(mu)) - mu, and a tail below that level holds little
    mass. *)

From CrowKimura Require Export Ultimately PeriodicTails.

(** Near N / 2 every [beta] is at least mu^2 / 4. *)
Lemma beta_centre N mu i : (1 <= N)%Z -> ((2 * i + 1 - N) ^ 2 <= 2 * N + 1)%Z -> mu ^ 2 / 4 <= beta N mu i.
Proof.
  intros HN Hi. assert (0 < IZR N) by (apply IZR_lt; lia).
  replace (mu ^ 2 / 4) with ((mu / IZR N) ^ 2 * (IZR (N * N) / 4)) by (rewrite mult_IZR; field; lra).
  apply Rmult_le_compat_l; [apply pow2_ge_0|].
  generalize (IZR_le (N * N) (4 * ((N - i) * (i + 1))) ltac:(lia)). rewrite (mult_IZR 4). lra.
Qed.

Lemma forward_half N r mu j : 0 < mu -> (1 <= N)%Z -> (2 * j <= N)%Z -> mu / 2 <= forward (crow_kimura N r mu mu) j.
Proof.
  intros Hmu HN%IZR_le Hj%IZR_le. rewrite mult_IZR in Hj. apply Rmult_le_reg_r with (IZR N); [lra|].
  simpl. replace (_ / IZR N * _) with (mu * (IZR N - IZR j)) by (field; lra). nra.
Qed.

Section FiniteN.
  Context {N : Z} {r : Z -> R} {mu lambda : R} {p : Z -> R}.
  Context (HN : (1 <= N)%Z) (Hmu : 0 < mu) (He : equilibrium (crow_kimura N r mu mu) lambda p).
  Local Notation m := (crow_kimura N r mu mu).
  Local Notation squares a := (sum (fun j => p j ^ 2) a N).

  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  Lemma fitness_le_level j : (0 <= j <= N)%Z -> r j <= lambda + mu.
  Proof. intros Hj. generalize (below_nonneg HN Hmu He j Hj) (below_le_gap HN Hmu He j Hj). lra. Qed.

  (** The rows from a on, each multiplied by its frequency, and added. *)
  Lemma form_at_equilibrium k : forall a,
    (0 <= a)%Z -> (a + Z.of_nat k = N)%Z -> form r (mu + mu / IZR N) (lambda + mu) p a k = from_below m p a * p a.
  Proof.
    induction k as [|k IH]; intros a Ha Hk; cbn [form]; rewrite ?IH by lia.
    all: replace (from_below m p a) with ((lambda + mu - r a) * p a - from_above m p a)
      by (apply Rplus_eq_reg_r with (from_above m p a); rewrite (balance He a) by (simpl; lia); simpl; field; lra).
    all: unfold from_below, from_above; change (size m) with N; compare_classes.
    - ring.
    - rewrite Z.add_simpl_r. simpl. rewrite plus_IZR. field. lra.
  Qed.

  Lemma squares_ge a : (a <= N)%Z -> p a ^ 2 <= squares a.
  Proof. intros Ha. apply (sum_term_le (fun j => p j ^ 2)); [auto using pow2_ge_0 | lia]. Qed.

  Section Margin.
    Context {n : Z} {x eta : R} (Hn : (1 <= n)%Z) (Heta : 0 < eta).
    Context (tail : forall u a k, (n <= a)%Z -> 0 <= form r mu x u a k) (margin : x + mu / IZR N + eta <= lambda + mu).

    Lemma squares_le_inflow a : (n <= a <= N)%Z -> eta * squares a <= from_below m p a * p a.
    Proof.
      intros Ha. rewrite <- (form_at_equilibrium (Z.to_nat (N - a))) by lia.
      replace (lambda + mu) with (lambda + mu - eta + eta) by ring. rewrite form_level.
      replace (a + Z.of_nat (Z.to_nat (N - a)))%Z with N by lia. pose proof (Rdiv_lt_0_compat _ _ Hmu N_pos).
      generalize (tail p a (Z.to_nat (N - a)) (proj1 Ha)).
      generalize (form_compare 1 (mu / IZR N) r mu x r (mu + mu / IZR N) (lambda + mu - eta) p a (Z.to_nat (N - a))
                    ltac:(lra) ltac:(intros; lra)). lra.
    Qed.

    Lemma margin_le_below : (n <= N)%Z -> eta <= below N r mu p n.
    Proof.
      intros H. assert (Hp : 0 < p n) by (apply (frequency_pos He); simpl; lia).
      apply Rmult_le_reg_r with (p n ^ 2); [now apply pow_lt|].
      replace (below N r mu p n * _) with (from_below m p n * p n) by (unfold below; field; lra).
      generalize (squares_le_inflow n ltac:(lia)) (Rmult_le_compat_l eta _ _ ltac:(lra) (squares_ge n H)). lra.
    Qed.

    Lemma squares_shrink a : (n <= a + 1 <= N)%Z -> (eta ^ 2 + mu ^ 2) * squares (a + 1)%Z <= mu ^ 2 * squares a.
    Proof.
      intros Ha. rewrite (sum_first _ a) by lia.
      assert (flow : from_below m p (a + 1) * p (a + 1)%Z <= mu * p a * p (a + 1)%Z).
      { unfold from_below. compare_classes. rewrite Z.add_simpl_r.
        do 2 (apply Rmult_le_compat_r; [apply Rlt_le, (frequency_pos He); simpl; lia|]).
        apply Rmult_le_reg_r with (1 := N_pos). simpl. replace (_ / _ * _) with (mu * (IZR N - IZR a)) by (field; lra).
        apply Rmult_le_compat_l; [lra|]. generalize (IZR_le 0 a ltac:(lia)). lra. }
      generalize (Rmult_le_compat_l eta _ _ ltac:(lra) (Rle_trans _ _ _ (squares_le_inflow _ Ha) flow)).
      generalize (Rmult_le_compat_l _ _ _ (pow2_ge_0 eta) (squares_ge _ (proj2 Ha))).
      generalize (pow2_ge_0 (eta * p (a + 1)%Z - mu * p a)). lra.
    Qed.

    Lemma geometric_decay rho j :
      0 < rho -> mu ^ 2 <= rho ^ 2 * (eta ^ 2 + mu ^ 2) -> (n <= j <= N)%Z -> p j <= rho ^ Z.to_nat (j - n).
    Proof.
      intros Hrho H Hj. apply Rsqr_incr_0_var; [|now apply Rlt_le, pow_lt]. rewrite !Rsqr_pow2.
      apply Rle_trans with (1 := squares_ge j (proj2 Hj)). assert (Hle : (n <= N)%Z) by lia. revert j Hj. apply upward.
      - rewrite Z.sub_diag. change (rho ^ Z.to_nat 0) with 1. rewrite pow1, <- (frequency_sum He) by (simpl; lia).
        change (size m) with N. rewrite (sum_split p 0 (n - 1)), Z.sub_add, <- (Rplus_0_l (squares n)) by lia.
        apply Rplus_le_compat; [apply sum_nonneg | apply sum_le]; intros i Hi.
        all: generalize (frequency_pos He i ltac:(simpl; lia)) (frequency_le_1 He i ltac:(simpl; lia)); clear; nra.
      - intros j Hj IH. replace (Z.to_nat (j + 1 - n)) with (S (Z.to_nat (j - n))) by lia.
        rewrite <- (tech_pow_Rmult rho).
        apply Rmult_le_reg_l with (eta ^ 2 + mu ^ 2); [apply Rplus_lt_0_compat; now apply pow_lt|].
        generalize (squares_shrink j ltac:(lia)) (Rmult_le_compat_l _ _ _ (pow2_ge_0 mu) IH).
        generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 (rho ^ Z.to_nat (j - n))) H). lra.
    Qed.
  End Margin.

  (** A block near the centre is coupled at least as strongly as in J. *)
  Lemma central_form u a k :
    (0 <= a)%Z -> (a + Z.of_nat k < N)%Z ->
    (forall j, (a <= j < a + Z.of_nat k)%Z -> ((2 * j + 1 - N) ^ 2 <= 2 * N + 1)%Z) ->
      0 <= form r mu (lambda + mu) u a k.
  Proof.
    intros Ha Hb near. apply (form_nonneg _ _ _ _ (below N r mu p) (above N r mu p)); intros j Hj.
    - generalize (below_nonneg HN Hmu He j ltac:(lia)) (above_pos HN Hmu He j ltac:(lia))
        (inflow_sum HN He j ltac:(lia)).
      lra.
    - generalize (inflow_product HN He j ltac:(lia)) (beta_centre N mu j HN (near j Hj)). lra.
  Qed.
End FiniteN.

(** Nearly all the mass stays in a fixed set of classes. *)
Definition tight r mu :=
  forall eps, 0 < eps -> exists n, (0 <= n)%Z /\ ultimately r mu (fun _ _ p => 1 - eps < sum p 0 n).

Lemma dominated_tight r mu (T : Z -> R) n :
  (0 <= n)%Z -> (forall j, (n <= j)%Z -> 0 <= T j) ->
    (forall eps, 0 < eps -> exists j, (n <= j)%Z /\ T (j + 1)%Z < eps) ->
  ultimately r mu (fun N _ p => forall j, (n < j <= N)%Z -> p j <= T j - T (j + 1)%Z) -> tight r mu.
Proof.
  intros Hn nonneg small H eps Heps. destruct (small eps Heps) as (k & Hk & Tk). exists k. split; [lia|].
  given H. beyond k as N lambda p He. intros dominated.
  generalize (frequency_sum He ltac:(simpl; lia))
    (sum_le p (fun j => T j - T (j + 1)%Z) (k + 1) N ltac:(intros; apply dominated; lia)).
  simpl. rewrite (sum_split p 0 k N), sum_telescope by lia. generalize (nonneg (N + 1)%Z ltac:(lia)). lra.
Qed.

Section Landscape.
  Context {r : Z -> R} {mu M E : R} (Hmu : 0 < mu) (HM : supremum r M) (HE : tail_top r mu E).

  Lemma level_above_fitness x : x < M -> ultimately r mu (fun _ lambda _ => x < lambda + mu).
  Proof.
    intros Hx. destruct (lub_approached r M (M - x) HM) as (j & Hj & high); [lra|].
    apply (ultimately_from j). intros N lambda p HN ? He. generalize (fitness_le_level HN Hmu He j ltac:(lia)). lra.
  Qed.

  (** Above both M and E the inflow to a far class would be large, by the tail, and small, by the classes before it. *)
  Lemma level_below x : M < x -> E < x -> ultimately r mu (fun _ lambda _ => lambda + mu < x).
  Proof.
    intros HxM HxE. set (eta := Rmin (x - M) (x - E) / 3).
    assert (Heta : 0 < eta /\ M + 3 * eta <= x /\ E + 3 * eta <= x) by (unfold eta, Rmin; destruct Rle_dec; lra).
    clearbody eta. destruct (proj1 HE (E + eta) ltac:(lra)) as [n0 tail]. set (n := Z.max 1 n0).
    given (ultimately_length (large_enough mu eta (proj1 Heta))).
    given (ultimately_length (sigma_small mu n eta Hmu ltac:(lia) (proj1 Heta))).
    apply (ultimately_from n). intros N lambda p HN Hn He small slow. apply Rnot_le_lt. intros high.
    assert (eta <= below N r mu p n).
    { apply (margin_le_below HN Hmu He (x := E + eta)); try lia; try lra. intros. apply tail. lia. }
    enough (below N r mu p n <= LargeN.sigma N mu n) by lra. pose proof (sigma_nonneg N mu n Hmu) as Hsigma.
    apply (below_le HN Hmu He n); try easy; try lia. intros j Hj.
    apply Rle_trans with (1 := beta_le_sigma N mu n j Hj Hn).
    simpl. rewrite Rmult_1_r. apply Rmult_le_compat_l; [easy|]. generalize (supremum_ge HM j (proj1 Hj)). lra.
  Qed.

  (** Every block of the periodic sequence recurs near the centre. *)
  Lemma level_above_tail x : nearly_periodic r -> x < E -> ultimately r mu (fun _ lambda _ => x < lambda + mu).
  Proof.
    intros (s & q & Hs & Hr) Hx. apply ultimately_stable; [intros; apply lt_stable|]. intros no.
    set (eps := (E - x) / 3). enough (E <= x + 2 * eps) by (unfold eps in *; lra).
    assert (Heps : 0 < eps) by (unfold eps; lra). apply HE, (tail_approaching (x := x + eps) _ Hr); [|lra].
    exists 0%Z. intros u a k _. apply Rnot_lt_le. intros negative. apply no. destruct (Hr eps Heps) as [n near].
    pose proof (proj1 Hs) as Hq. set (w := (q + Z.of_nat k + 1)%Z).
    apply (ultimately_from (2 * w * w + 2 * w + 2 * Z.abs n)). intros N lambda p HN large He. apply Rnot_le_lt.
    intros low.
    apply (Rlt_not_le _ _ negative). set (c := ((N / 2 - a) / q + 1)%Z).
    assert (centred : (N < 2 * (a + c * q) <= N + 2 * q)%Z).
    { unfold c.
      generalize (Z.div_mod (N / 2 - a) q) (Z.mod_pos_bound (N / 2 - a) q) (Z.div_mod N 2) (Z.mod_pos_bound N 2). lia. }
    clearbody c. assert (0 <= w * w)%Z by nia.
    replace (form s mu (x + eps) u a k) with (form s mu (x + eps) (fun j => u (j - c * q)%Z) (a + c * q) k).
    2: { rewrite form_shift. apply form_ext; intros; [apply (period_multiple Hs) | f_equal; lia]. }
    eapply Rle_trans; [|apply (form_compare 1 0 r mu (lambda + mu)); [lra|]].
    - rewrite Rmult_1_l. apply (central_form HN Hmu He); try lia. intros j Hj.
      generalize (Z.square_le_mono_nonneg (2 * j + 1 - N) (2 * w) ltac:(lia) ltac:(lia)). lia.
    - intros j Hj. generalize (Rabs_def2 _ _ (near j ltac:(lia))). lra.
  Qed.

  Lemma level_tends : E <= M \/ nearly_periodic r -> null r mu (fun _ lambda _ => lambda + mu - Rmax M E).
  Proof.
    intros H. apply null_intro. intros eps Heps. pose proof (Rmax_l M E). pose proof (Rmax_r M E).
    given (level_below (Rmax M E + eps) ltac:(lra) ltac:(lra)).
    assert (low : ultimately r mu (fun _ lambda _ => Rmax M E - eps < lambda + mu)).
    { unfold Rmax. destruct H, Rle_dec; (apply level_above_fitness; lra) || (apply level_above_tail; [easy | lra]). }
    given low. beyond 0%Z as N lambda p He. lra.
  Qed.

  Lemma tail_holds_little : E < M -> tight r mu.
  Proof.
    intros H. set (eta := (M - E) / 4). assert (Heta : 0 < eta /\ M = E + 4 * eta) by (unfold eta; lra). clearbody eta.
    destruct (proj1 HE (E + eta) ltac:(lra)) as [n0 tail]. set (n := Z.max 1 n0).
    assert (exists rho, 0 < rho < 1 /\ mu ^ 2 <= rho ^ 2 * (eta ^ 2 + mu ^ 2)) as (rho & Hrho & shrinks).
    { pose proof (pow_lt _ 2 Hmu). pose proof (pow_lt _ 2 (proj1 Heta)).
      set (d := eta ^ 2 / (eta ^ 2 + mu ^ 2)). assert (Hd : d * (eta ^ 2 + mu ^ 2) = eta ^ 2) by (unfold d; field; lra).
      clearbody d. revert H0 H1 Hd. generalize (eta ^ 2) (mu ^ 2). clear. intros A B **. exists (1 - d / 2).
      assert (0 < d < 1) by nra. split; [lra|]. generalize (Rmult_le_pos _ (A + B) (pow2_ge_0 d)). lra. }
    apply (dominated_tight _ _ (fun j => rho ^ Z.to_nat (j - n) / (1 - rho)) n); [lia | | |].
    - intros j _. apply Rlt_le, Rdiv_lt_0_compat; [apply pow_lt|]; lra.
    - intros eps Heps. destruct (pow_lt_1_zero rho ltac:(apply Rabs_def1; lra) (eps * (1 - rho))) as [k small].
      { apply Rmult_lt_0_compat; lra. }
      exists (n + Z.of_nat k)%Z. split; [lia|]. apply Rmult_lt_reg_r with (1 - rho); [lra|].
      unfold Rdiv. rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra. apply Rabs_def2, small. lia.
    - given (ultimately_length (large_enough mu eta (proj1 Heta))). given (level_above_fitness (M - eta) ltac:(lra)).
      apply (ultimately_from 0). intros N lambda p HN _ He high slow j Hj.
      replace (Z.to_nat (j + 1 - n)) with (S (Z.to_nat (j - n))) by lia.
      apply Rle_trans with (rho ^ Z.to_nat (j - n)); [|right; simpl; field; lra].
      apply (geometric_decay HN Hmu He (x := E + eta) (eta := eta)); try lia; try lra. intros. apply tail. lia.
  Qed.
End Landscape.
