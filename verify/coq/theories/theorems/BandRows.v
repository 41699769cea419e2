(** The rows of the eigenvalue problem at one N, and what they say of pivots and of the mass of a tail.

    The weights W are the frequencies up to a factor, extended by zeros, so that the rows hold beyond N too. The right
    pivot at j is inflow j / W j and the left pivot is backflow j / W j. Bounds on them are stated without dividing. *)

From CrowKimura Require Export Bands Balance.

Lemma div_le_of_mul x y z : 0 < z -> x <= y * z -> x / z <= y.
Proof. intros Hz H. apply Rmult_le_reg_r with z; [easy|]. now replace (x / z * z) with x by (field; lra). Qed.

Lemma le_div_of_mul x y z : 0 < z -> x * z <= y -> x <= y / z.
Proof. intros Hz H. apply Rmult_le_reg_r with z; [easy|]. now replace (y / z * z) with y by (field; lra). Qed.

Lemma sum_below_sum cut g : (1 <= cut)%Z -> sum_below cut g = sum g 0 (cut - 1).
Proof. intros H. apply (total_sum (crow_kimura (cut - 1) g 0 0)). simpl. lia. Qed.

Section Rates.
  Context {mu : R} {N : Z} (Hmu : 0 < mu) (HN : (1 <= N)%Z).
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).

  Lemma forward_rate_inside j : (j <= N)%Z -> forward_rate mu N j = mu * (1 - IZR j / IZR N).
  Proof.
    intros ?%IZR_le. unfold forward_rate. rewrite Rmax_right; [easy|].
    enough (IZR j / IZR N <= 1) by lra. apply div_le_of_mul; lra.
  Qed.

  Lemma forward_rate_beyond j : (N <= j)%Z -> forward_rate mu N j = 0.
  Proof.
    intros ?%IZR_le. unfold forward_rate. rewrite Rmax_left; [ring|].
    enough (1 <= IZR j / IZR N) by lra. apply le_div_of_mul; lra.
  Qed.

  Lemma forward_rate_nonneg j : 0 <= forward_rate mu N j.
  Proof. apply Rmult_le_pos; [lra | apply Rmax_l]. Qed.

  Lemma forward_rate_le j : (0 <= j)%Z -> forward_rate mu N j <= mu.
  Proof.
    intros ?%IZR_le. rewrite <- (Rmult_1_r mu) at 2. apply Rmult_le_compat_l; [lra|].
    assert (0 <= IZR j / IZR N) by (apply le_div_of_mul; lra). apply Rmax_lub; lra.
  Qed.

  Lemma backward_rate_nonneg j : (0 <= j)%Z -> 0 <= backward_rate mu N j.
  Proof. intros ?%IZR_le. apply le_div_of_mul; [easy|]. rewrite Rmult_0_l. apply Rmult_le_pos; lra. Qed.

  Lemma inverse_le N' : (N <= N')%Z -> 0 < / IZR N' <= / IZR N.
  Proof. intros ?%IZR_le. split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra. Qed.

  Lemma forward_rate_rises N' j : (N <= N')%Z -> (0 <= j)%Z -> forward_rate mu N j <= forward_rate mu N' j.
  Proof.
    intros [_ H]%inverse_le Hj%IZR_le. apply Rmult_le_compat_l; [lra|]. apply Rle_max_compat_l.
    generalize (Rmult_le_compat_l _ _ _ Hj H). lra.
  Qed.

  Lemma backward_rate_falls N' j : (N <= N')%Z -> (0 <= j)%Z -> backward_rate mu N' j <= backward_rate mu N j.
  Proof. intros [_ H]%inverse_le Hj%IZR_le. apply Rmult_le_compat_l; [apply Rmult_le_pos|]; lra. Qed.

  Lemma rates_mean j : (j <= N)%Z -> forward_rate mu N j + backward_rate mu N (j + 1) = mu * (1 + / IZR N).
  Proof. intros H. unfold backward_rate. rewrite forward_rate_inside, plus_IZR by easy. field. lra. Qed.

  Lemma rates_product tau j :
    mu * (1 + / IZR N) <= 2 * tau -> forward_rate mu N j * backward_rate mu N (j + 1) <= tau ^ 2.
  Proof.
    intros H. destruct (Z_le_gt_dec j N) as [Hj|];
      [|rewrite forward_rate_beyond by lia; generalize (pow2_ge_0 tau); lra].
    assert (0 <= mu * (1 + / IZR N)) as H0 by (generalize (inverse_le N (Z.le_refl N)); nra).
    generalize (pow_incr _ _ 2 (conj H0 H)), (pow2_ge_0 (forward_rate mu N j - backward_rate mu N (j + 1))).
    rewrite <- (rates_mean j Hj). lra.
  Qed.
End Rates.

(** G j stands for lambda + mu - r j. *)
Record rows (mu : R) (N : Z) (G W : Z -> R) : Prop := {
  rate_pos : 0 < mu;
  length_pos : (1 <= N)%Z;
  weight_pos : forall j, (0 <= j <= N)%Z -> 0 < W j;
  weight_outside : forall j, (j < 0 \/ N < j)%Z -> W j = 0;
  weight_row : forall j,
    (0 <= j)%Z -> G j * W j = forward_rate mu N (j - 1) * W (j - 1)%Z + backward_rate mu N (j + 1) * W (j + 1)%Z
}.
Arguments rate_pos {mu N G W}.
Arguments length_pos {mu N G W}.
Arguments weight_pos {mu N G W}.
Arguments weight_outside {mu N G W}.
Arguments weight_row {mu N G W}.

Lemma weight_inside N p a j : (0 <= j <= N)%Z -> relative N p a j = p j / p a.
Proof. intros H. unfold relative. now compare_classes. Qed.

Lemma equilibrium_rows s N lambda p :
  0 < mu_of s -> (0 <= peak_of s < N)%Z -> equilibrium (models_of s N) lambda p ->
  rows (mu_of s) N (fun j => gap s j + surplus s lambda) (relative N p (peak_of s)).
Proof.
  intros Hmu Ha He. assert (HN : (1 <= N)%Z) by lia. assert (0 < IZR N) by (apply IZR_lt; lia).
  assert (pos : forall j, (0 <= j <= N)%Z -> 0 < p j) by apply He. pose proof (pos (peak_of s) ltac:(lia)).
  set (W := relative N p _). assert (out : forall j, (j < 0 \/ N < j)%Z -> W j = 0).
  { intros j Hj. unfold W, relative. now compare_classes. }
  split; auto; intros j Hj; [unfold W; rewrite weight_inside by easy; apply Rdiv_lt_0_compat; auto|].
  destruct (Z_le_gt_dec j N); [|rewrite (out j), (out (j + 1)%Z), forward_rate_beyond by lia; ring].
  transitivity ((from_below (models_of s N) p j + from_above (models_of s N) p j) / p (peak_of s)).
  - rewrite (balance He) by (simpl; lia). unfold W, gap, surplus. rewrite weight_inside by lia. simpl. field. lra.
  - rewrite Rdiv_plus_distr, forward_rate_inside by lia. unfold from_below, from_above, backward_rate. simpl.
    f_equal; compare_classes; ((rewrite out by lia) || (unfold W; rewrite weight_inside by lia)); field; lra.
Qed.

(** The inequality behind the factor 2 (1 + K) of Lemma 3.1. *)
Lemma root_step K x S :
  0 <= K -> 0 <= x -> 0 <= S <= K * x ^ 2 -> x + 2 * (1 + K) * sqrt S <= 2 * (1 + K) * sqrt (x ^ 2 + S).
Proof.
  intros HK Hx [H0 H]. pose proof (pow2_ge_0 x).
  assert (Huv : sqrt S <= sqrt (x ^ 2 + S)) by (apply sqrt_le_1_alt; lra).
  assert (Hxv : x <= sqrt (x ^ 2 + S)) by (rewrite <- (sqrt_pow2 x) at 1 by easy; apply sqrt_le_1_alt; lra).
  generalize (sqrt_pos S), (pow2_sqrt S H0), (pow2_sqrt (x ^ 2 + S) ltac:(lra)), Huv, Hxv.
  generalize (sqrt S), (sqrt (x ^ 2 + S)). clear Huv Hxv. intros u v Hu Eu Ev Huv Hxv.
  destruct (Req_dec v 0) as [-> |]; [replace u with 0; lra|].
  enough (v <= 2 * (1 + K) * (v - u)) by lra. apply Rmult_le_reg_r with v; [lra|].
  generalize (Rmult_le_pos (1 + K) _ ltac:(lra) (pow2_ge_0 (v - u))).
  replace (2 * (1 + K) * (v - u) * v) with ((1 + K) * (v - u) ^ 2 + (1 + K) * (v ^ 2 - u ^ 2)) by ring.
  rewrite Eu, Ev. lra.
Qed.

Section Rows.
  Context {mu : R} {N : Z} {G W : Z -> R} (H : rows mu N G W).
  Local Notation f := (forward_rate mu N).
  Local Notation b := (backward_rate mu N).
  Local Notation inflow j := (f (j - 1) * W (j - 1)%Z).
  Local Notation backflow j := (b (j + 1) * W (j + 1)%Z).
  Let Hmu := rate_pos H.
  Let HN := length_pos H.

  Lemma weight_nonneg j : 0 <= W j.
  Proof.
    assert (0 <= j <= N \/ (j < 0 \/ N < j))%Z as [?%(weight_pos H) | ?%(weight_outside H)] by lia; lra.
  Qed.

  Lemma inflow_nonneg j : 0 <= inflow j.
  Proof. apply Rmult_le_pos; [now apply forward_rate_nonneg | apply weight_nonneg]. Qed.

  Lemma inflow_le j : (1 <= j)%Z -> inflow j <= mu * W (j - 1)%Z.
  Proof. intros Hj. apply Rmult_le_compat_r; [apply weight_nonneg | apply forward_rate_le; (easy || lia)]. Qed.

  Lemma backflow_nonneg j : (0 <= j)%Z -> 0 <= backflow j.
  Proof. intros Hj. apply Rmult_le_pos; [apply backward_rate_nonneg; (easy || lia) | apply weight_nonneg]. Qed.

  Lemma rates_sum j : (f j + b j) * W j = mu * W j.
  Proof.
    destruct (Z_le_gt_dec j N); [|rewrite (weight_outside H) by lia; ring].
    rewrite forward_rate_inside by easy. unfold backward_rate, Rdiv. ring.
  Qed.

  (** * Lemma 1: one step of each recurrence, with the diagonal D and the squared coupling at most or at least c * e *)

  Lemma right_step j D c e :
    (0 <= j)%Z -> 0 < e -> e * W (j + 1)%Z <= f j * W j -> D <= G j -> f j * b (j + 1) <= c * e ->
    (D - c) * W j <= inflow j.
  Proof.
    intros Hj He next HD Hc. pose proof (weight_nonneg j) as HW. enough (backflow j <= c * W j).
    { generalize (weight_row H j Hj), (Rmult_le_compat_r _ _ _ HW HD). lra. }
    apply Rmult_le_reg_l with e; [easy|]. generalize (Rmult_le_compat_r _ _ _ HW Hc).
    generalize (Rmult_le_compat_l _ _ _ (backward_rate_nonneg Hmu HN (j + 1) ltac:(lia)) next). lra.
  Qed.

  Lemma left_step j D c d :
    (0 <= j)%Z -> 0 < d -> d * W j <= backflow j -> D <= G (j + 1)%Z -> f j * b (j + 1) <= c * d ->
    (D - c) * W (j + 1)%Z <= backflow (j + 1).
  Proof.
    intros Hj Hd last HD Hc. pose proof (weight_nonneg (j + 1)) as HW. enough (f j * W j <= c * W (j + 1)%Z).
    { generalize (weight_row H (j + 1)%Z ltac:(lia)), (Rmult_le_compat_r _ _ _ HW HD). rewrite Z.add_simpl_r. lra. }
    apply Rmult_le_reg_l with d; [easy|]. generalize (Rmult_le_compat_r _ _ _ HW Hc).
    generalize (Rmult_le_compat_l _ _ _ (forward_rate_nonneg (N := N) Hmu j) last). lra.
  Qed.

  Lemma left_step_strict j D c d :
    (0 <= j < N)%Z -> 0 < d -> backflow j <= d * W j -> G (j + 1)%Z < D -> c * d <= f j * b (j + 1) ->
    backflow (j + 1) < (D - c) * W (j + 1)%Z.
  Proof.
    intros Hj Hd last HD Hc. pose proof (weight_pos H (j + 1)%Z ltac:(lia)) as HW.
    enough (c * W (j + 1)%Z <= f j * W j).
    { generalize (weight_row H (j + 1)%Z ltac:(lia)), (Rmult_lt_compat_r _ _ _ HW HD). rewrite Z.add_simpl_r. lra. }
    apply Rmult_le_reg_l with d; [easy|]. generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ HW) Hc).
    generalize (Rmult_le_compat_l _ _ _ (forward_rate_nonneg (N := N) Hmu j) last). lra.
  Qed.

  Lemma first_row : G 0%Z * W 0%Z = backflow 0.
  Proof. rewrite (weight_row H), (weight_outside H (0 - 1)%Z) by lia. ring. Qed.

  (** * Sums over a tail *)

  Lemma sum_cut g cut :
    (1 <= cut)%Z -> (forall j, (N < j)%Z -> g j = 0) -> sum g 0 N = sum_below cut g + sum g cut N.
  Proof.
    intros Hcut Hg. rewrite sum_below_sum by easy. destruct (Z_le_gt_dec cut N).
    - now rewrite (sum_split g 0 (cut - 1) N), Z.sub_add by lia.
    - rewrite (sum_split g 0 N (cut - 1)), (sum_empty g cut), (sum_zero g (N + 1)); try lia; [ring|].
      intros. apply Hg. lia.
  Qed.

  Lemma tail_balance n : (0 <= n)%Z -> sum (fun j => (G j - mu) * W j) n N = inflow n - b n * W n.
  Proof.
    induction n as [n Hn | n Hn IH] using (range_ind N); intros H0.
    - rewrite sum_empty, (weight_outside H n), forward_rate_beyond by lia. ring.
    - rewrite sum_first, IH, Z.add_simpl_r by lia. generalize (weight_row H n H0), (rates_sum n). lra.
  Qed.

  Lemma whole_balance : sum (fun j => (G j - mu) * W j) 0 N = 0.
  Proof. rewrite tail_balance, (weight_outside H (0 - 1)%Z) by lia. unfold backward_rate, Rdiv. ring. Qed.

  Lemma alternating_tail n :
    (0 <= n)%Z -> (forall j, (n <= j)%Z -> G (j + 2)%Z = G j) ->
    (G n * G (n + 1)%Z - mu ^ 2) * sum W n N = (G (n + 1)%Z + mu) * inflow n - (G n + mu) * (b n * W n).
  Proof.
    induction n as [n Hn | n Hn IH] using (range_ind N); intros H0 period.
    - rewrite sum_empty, (weight_outside H n), forward_rate_beyond by lia. ring.
    - specialize (IH ltac:(lia) ltac:(intros; apply period; lia)).
      replace (n + 1 + 1)%Z with (n + 2)%Z in IH by lia. rewrite period, Z.add_simpl_r in IH by lia.
      rewrite sum_first by easy. generalize (f_equal (Rmult (G (n + 1)%Z + mu)) (weight_row H n H0)).
      generalize (f_equal (Rmult (G n + mu)) (rates_sum n)). lra.
  Qed.

  (** * Lemma 3 *)

  Local Notation squares n := (sum (fun j => W j ^ 2) n N).

  Lemma squares_nonneg n : 0 <= squares n.
  Proof. apply sum_nonneg. intros. apply pow2_ge_0. Qed.

  Lemma mass_of_squares K n :
    0 <= K -> (forall j, (n <= j)%Z -> squares j <= K * W (j - 1)%Z ^ 2) ->
    sum W n N <= 2 * sqrt K * (1 + K) * W (n - 1)%Z.
  Proof.
    intros HK decay. apply Rle_trans with (2 * (1 + K) * sqrt (squares n)).
    - induction n as [n Hn | n Hn IH] using (range_ind N); [rewrite !sum_empty, sqrt_0 by easy; lra|].
      rewrite !(sum_first _ n) by easy. specialize (IH ltac:(intros; apply decay; lia)).
      specialize (decay (n + 1)%Z ltac:(lia)). rewrite Z.add_simpl_r in decay.
      generalize (root_step K _ _ HK (weight_nonneg n) (conj (squares_nonneg _) decay)). lra.
    - generalize (Rmult_le_compat_l (1 + K) _ _ ltac:(lra) (sqrt_le_1_alt _ _ (decay n (Z.le_refl n)))).
      rewrite sqrt_mult_alt, sqrt_pow2 by auto using weight_nonneg. lra.
  Qed.

  Variables (tau eta y_min : R) (n0 : Z) (y : Z -> R).
  Hypotheses (Htau : mu * (1 + / IZR N) <= 2 * tau) (Heta : 0 < eta) (Hmin : 0 < y_min) (Hn0 : (1 <= n0)%Z).
  Hypothesis Hy : forall j, (n0 <= j)%Z -> y_min <= y j <= G j - eta - tau ^ 2 / y (j + 1)%Z.

  Lemma tail_energy n : (n0 <= n)%Z -> eta * squares n + y n * W n ^ 2 <= inflow n * W n.
  Proof.
    induction n as [n Hn | n Hn IH] using (range_ind N); intros H0.
    - rewrite sum_empty, (weight_outside H n) by lia. lra.
    - specialize (IH ltac:(lia)). rewrite Z.add_simpl_r in IH. rewrite sum_first by easy.
      assert (Hy' : 0 < y (n + 1)%Z) by (generalize (Hy (n + 1)%Z ltac:(lia)); lra).
      assert (means : 0 <= (tau * W n - y (n + 1)%Z * W (n + 1)%Z) ^ 2 / y (n + 1)%Z).
      { apply le_div_of_mul; [easy|]. rewrite Rmult_0_l. apply pow2_ge_0. }
      replace (_ / _)
        with (tau ^ 2 / y (n + 1)%Z * W n ^ 2 - 2 * tau * W n * W (n + 1)%Z + y (n + 1)%Z * W (n + 1)%Z ^ 2)
        in means by (field; lra).
      rewrite <- (rates_mean HN n Hn) in Htau.
      generalize (Rmult_le_compat_r _ _ _ (Rmult_le_pos _ _ (weight_nonneg n) (weight_nonneg (n + 1))) Htau).
      generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 (W n)) (proj2 (Hy n H0))).
      generalize (f_equal (Rmult (W n)) (weight_row H n ltac:(lia))). clear - IH means. lra.
  Qed.

  Lemma tail_pivots n : (n0 <= n)%Z -> y n * W n <= inflow n.
  Proof.
    intros Hn. destruct (weight_nonneg n) as [HW | <-]; [|rewrite Rmult_0_r; apply inflow_nonneg].
    apply Rmult_le_reg_r with (1 := HW).
    generalize (tail_energy n Hn), (Rmult_le_pos _ _ (Rlt_le _ _ Heta) (squares_nonneg n)). lra.
  Qed.

  Lemma tail_mass n :
    (n0 <= n)%Z -> let K := mu ^ 2 / (4 * eta * y_min) in sum W n N <= 2 * sqrt K * (1 + K) * W (n - 1)%Z.
  Proof.
    intros Hn K. assert (pos : 0 < 4 * eta * y_min) by (generalize (Rmult_lt_0_compat _ _ Heta Hmin); lra).
    apply mass_of_squares; [apply le_div_of_mul; [easy | generalize (pow2_ge_0 mu); lra]|]. intros j Hj.
    replace (K * _) with ((mu * W (j - 1)%Z) ^ 2 / (4 * eta * y_min)) by (unfold K; field; lra).
    apply le_div_of_mul; [easy|].
    assert (E : eta * squares j <= mu * W (j - 1)%Z * W j - y_min * W j ^ 2).
    { generalize (tail_energy j ltac:(lia)), (Rmult_le_compat_r _ _ _ (weight_nonneg j) (inflow_le j ltac:(lia))).
      generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 (W j)) (proj1 (Hy j ltac:(lia)))). lra. }
    generalize (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Hmin) E), (pow2_ge_0 (mu * W (j - 1)%Z - 2 * y_min * W j)). lra.
  Qed.
End Rows.
