(** The frequencies as N grows, once the mean fitness is known to converge.

    If lambda + mu tends to x, then row j of the eigenvalue problem turns into (x - r_j) p_j = mu p_(j-1). *)

From CrowKimura Require Export TailLevel Weights.

Section Rows.
  Context {r : Z -> R} {mu x : R} (Hmu : 0 < mu) (level : null r mu (fun _ lambda _ => lambda + mu - x)).

  Lemma limit_row_first : null r mu (fun _ _ p => (x - r 0%Z) * p 0%Z).
  Proof.
    apply (null_le _ (null_plus (null_scal (-1) (null_times_frequency 0 level ltac:(lia)))
                                (null_times_frequency 1 (null_reciprocal mu) ltac:(lia)))).
    beyond 1%Z as N lambda p He. right. f_equal. assert (0 < IZR N) by (apply IZR_lt; lia).
    generalize (balance He 0 ltac:(simpl; lia)). unfold from_below, from_above. simpl. compare_classes.
    replace (mu * (IZR N - 0) / IZR N) with mu by (field; lra). lra.
  Qed.

  Lemma limit_row j : (0 <= j)%Z -> null r mu (fun _ _ p => (x - r (j + 1)%Z) * p (j + 1)%Z - mu * p j).
  Proof.
    intros Hj. apply (null_le _ (null_plus (null_scal (-1) (null_times_frequency (j + 1) level ltac:(lia)))
      (null_plus (null_times_frequency j (null_reciprocal (- mu * IZR j)) Hj)
                 (null_times_frequency (j + 1 + 1) (null_reciprocal (mu * IZR (j + 1 + 1))) ltac:(lia))))).
    beyond (j + 2)%Z as N lambda p He. right. f_equal. assert (0 < IZR N) by (apply IZR_lt; lia).
    generalize (balance He (j + 1) ltac:(simpl; lia)). unfold from_below, from_above. simpl. compare_classes.
    assert (rate : forall y, mu * (IZR N - y) / IZR N = mu - mu * y / IZR N) by (intros; field; lra).
    rewrite Z.add_simpl_r, !rate. lra.
  Qed.

  Lemma level_above_all : (forall j, (0 <= j)%Z -> r j < x) -> forall j, (0 <= j)%Z -> null r mu (fun _ _ p => p j).
  Proof.
    intros H. apply natlike_ind.
    - apply (null_ext _ (null_scal (/ (x - r 0%Z)) limit_row_first)). intros. field. generalize (H 0%Z ltac:(lia)). lra.
    - intros j Hj IH.
      apply (null_ext _ (null_scal (/ (x - r (j + 1)%Z)) (null_plus (limit_row j Hj) (null_scal mu IH)))).
      intros. unfold Z.succ. field. generalize (H (j + 1)%Z ltac:(lia)). lra.
  Qed.
End Rows.

Lemma partial_mass_le_1 {N r mu lambda p} n :
  equilibrium (crow_kimura N r mu mu) lambda p -> (0 <= n <= N)%Z -> sum p 0 n <= 1.
Proof.
  intros He Hn. rewrite <- (frequency_sum He), (sum_split p 0 n (size _)) by (simpl; lia).
  generalize (sum_nonneg p (n + 1) N ltac:(intros; apply Rlt_le, (frequency_pos He); simpl; lia)). simpl. lra.
Qed.

(** Scheffe's lemma: convergence of each class to a distribution is convergence in l1. *)
Lemma converges_in_l1 r mu (limit : Z -> R) :
  (forall j, 0 <= limit j) -> (forall n, (0 <= n)%Z -> sum limit 0 n <= 1) ->
  (forall eps, 0 < eps -> exists n, (0 <= n)%Z /\ 1 - eps < sum limit 0 n) ->
  (forall j, (0 <= j)%Z -> null r mu (fun _ _ p => p j - limit j)) ->
  null r mu (fun N _ p => sum (fun j => Rabs (p j - limit j)) 0 N).
Proof.
  intros nonneg at_most near pointwise. apply null_intro. intros eps Heps.
  destruct (near (eps / 4)) as (n & Hn & most); [lra|].
  given (null_between (eps / 4) (null_sum (fun j _ _ p => Rabs (p j - limit j)) 0 n
                                  (fun j Hj => null_abs (pointwise j (proj1 Hj)))) ltac:(lra)).
  beyond n as N lambda p He. set (d j := Rabs (p j - limit j)). intros head.
  assert (0 <= sum d 0 N) by (apply sum_nonneg; intros; apply Rabs_pos).
  assert (sum limit 0 n <= sum p 0 n + sum d 0 n).
  { rewrite <- sum_plus. apply sum_le. intros j _. unfold d, Rabs. destruct Rcase_abs; lra. }
  assert (sum d (n + 1) N <= sum p (n + 1) N + sum limit (n + 1) N).
  { rewrite <- sum_plus. apply sum_le. intros j Hj. generalize (nonneg j) (frequency_pos He j ltac:(simpl; lia)).
    unfold d, Rabs. destruct Rcase_abs; lra. }
  split; [lra|]. generalize (frequency_sum He ltac:(simpl; lia)) (at_most N ltac:(lia)). simpl.
  rewrite !(sum_split _ 0 n N) by lia. lra.
Qed.

Section Peak.
  Context {r : Z -> R} {mu : R} {a : Z} (Hmu : 0 < mu) (Ha : peak r a).
  Context (level : null r mu (fun _ lambda _ => lambda + mu - r a)).
  Local Notation w := (weight r mu a).

  Lemma profile j : (0 <= j)%Z -> null r mu (fun _ _ p => p j - w j * p a).
  Proof.
    intros Hj. pose proof (proj1 Ha). destruct (Z_lt_le_dec j a).
    - assert (load : forall i, (0 <= i <= a)%Z -> null r mu (fun _ _ p => (r a - r i) * p i)).
      { apply downward; [apply null_zero; intros; ring|]. intros i Hi IH.
        apply (null_ext _ (null_scal ((r a - r i) / mu)
          (null_plus IH (null_scal (-1) (limit_row level i (proj1 Hi)))))).
        intros. field. lra. }
      apply (null_ext _ (null_scal (/ mu) (null_plus (load (j + 1)%Z ltac:(lia))
        (null_scal (-1) (limit_row level j Hj))))).
      intros. rewrite weight_before by easy. field. lra.
    - apply (upward (fun j => null r mu (fun _ _ p => p j - w j * p a)) a j); [| |lia].
      { apply null_zero. intros. rewrite weight_peak. ring. }
      intros i Hi IH. pose proof (peak_gap Ha (i + 1) ltac:(lia)).
      apply (null_ext _ (null_scal (/ (r a - r (i + 1)%Z))
        (null_plus (limit_row level i ltac:(lia)) (null_scal mu IH)))).
      intros. rewrite weight_next by lia. field. lra.
  Qed.

  Lemma partial_profile n : null r mu (fun _ _ p => sum p 0 n - sum w 0 n * p a).
  Proof.
    apply (null_ext _ (null_sum (fun j _ _ p => p j - w j * p a) 0 n (fun j Hj => profile j (proj1 Hj)))). intros _ _ p.
    rewrite (sum_ext (fun j => p j - w j * p a) (fun j => p j + - p a * w j)), sum_plus, sum_scal by (intros; ring).
    ring.
  Qed.

  Lemma peak_share n eps :
    (0 <= n)%Z -> 0 < eps -> ultimately r mu (fun _ _ p => 0 < p a <= 1 /\ sum w 0 n * p a < 1 + eps).
  Proof.
    intros Hn Heps. pose proof (proj1 Ha). given (null_between _ (partial_profile n) Heps).
    beyond (n + a)%Z as N lambda p He.
    generalize (partial_mass_le_1 n He ltac:(lia)) (frequency_pos He a ltac:(simpl; lia))
      (frequency_le_1 He a ltac:(simpl; lia)).
    lra.
  Qed.

  Lemma peak_ceiling {mass} eps :
    total_weight r mu a mass -> 0 < eps -> ultimately r mu (fun _ _ p => mass * p a < 1 + eps).
  Proof.
    intros H Heps. destruct (total_weight_near Hmu Ha (eps / 2) H) as (n & Hn & near); [lra|].
    given (peak_share n (eps / 2) Hn ltac:(lra)). beyond 0%Z as N lambda p He. nra.
  Qed.

  Lemma frequency_ceiling {mass} j eps :
    total_weight r mu a mass -> (0 <= j)%Z -> 0 < eps -> ultimately r mu (fun _ _ p => 0 < p j < w j / mass + eps).
  Proof.
    intros H Hj Heps. pose proof (total_weight_ge_1 Hmu Ha H). set (c := w j / mass).
    assert (Hw : w j = c * mass) by (unfold c; field; lra).
    assert (Hc : 0 <= c <= 1).
    { generalize (weight_nonneg Hmu Ha j) (total_weight_ge Hmu Ha H j Hj).
      generalize (sum_term_le w 0 j j (fun i _ => weight_nonneg Hmu Ha i) ltac:(lia)). clearbody c. nra. }
    given (peak_ceiling (eps / 2) H ltac:(lra)). given (null_between (eps / 2) (profile j Hj) ltac:(lra)).
    beyond j as N lambda p He. rewrite Hw. intros near ceiling. split; [apply (frequency_pos He); simpl; lia|].
    generalize (Rmult_le_compat_l c _ _ (proj1 Hc) (Rlt_le _ _ ceiling))
      (Rmult_le_compat_l eps _ _ ltac:(lra) (proj2 Hc)). lra.
  Qed.

  Lemma divergent_empties j : ~ formulas_defined r mu -> (0 <= j)%Z -> null r mu (fun _ _ p => p j).
  Proof.
    intros diverges Hj. enough (null r mu (fun _ _ p => p a)) as empty.
    { apply (null_ext _ (null_plus (profile j Hj) (null_scal (w j) empty))). intros. ring. }
    intros eps Heps. apply ultimately_stable; [intros; apply lt_stable|]. intros no.
    apply diverges, (formulas_defined_at Ha), (total_weight_exists Hmu Ha (2 / eps)). intros n Hn.
    apply Rnot_lt_le. intros large. apply no. given (peak_share n 1 Hn Rlt_0_1). beyond 0%Z as N lambda p He.
    intros [[positive _] share]. rewrite Rabs_pos_eq by lra.
    apply Rmult_lt_reg_l with (2 / eps); [apply Rdiv_lt_0_compat; lra|].
    replace (2 / eps * eps) with 2 by (field; lra). generalize (Rmult_lt_compat_r _ _ _ positive large). lra.
  Qed.

  Context (Htight : tight r mu).

  Lemma peak_floor eps : 0 < eps -> exists n, (0 <= n)%Z /\ ultimately r mu (fun _ _ p => 1 - eps < sum w 0 n * p a).
  Proof.
    intros Heps. destruct (Htight (eps / 2)) as (n & Hn & most); [lra|]. exists n. split; [easy|].
    given most. given (null_between (eps / 2) (partial_profile n) ltac:(lra)). beyond 0%Z as N lambda p He. lra.
  Qed.

  Lemma tight_summable : exists mass, total_weight r mu a mass.
  Proof.
    destruct (peak_floor (1 / 2)) as (k & Hk & floor); [lra|]. apply (total_weight_exists Hmu Ha (4 * sum w 0 k)).
    intros n Hn. apply (ultimately_witness (r := r) _ Hmu). given floor. given (peak_share n 1 Hn Rlt_0_1).
    beyond 0%Z as N lambda p He. intros [[positive _] share] ?. apply Rmult_le_reg_r with (1 := positive). lra.
  Qed.

  Lemma tight_pointwise {mass} j : total_weight r mu a mass -> (0 <= j)%Z -> null r mu (fun _ _ p => p j - w j / mass).
  Proof.
    intros H Hj. pose proof (total_weight_ge_1 Hmu Ha H). enough (null r mu (fun _ _ p => mass * p a - 1)) as full.
    { apply (null_ext _ (null_plus (profile j Hj) (null_scal (w j / mass) full))). intros. field. lra. }
    apply null_intro. intros eps Heps. destruct (peak_floor eps Heps) as (n & Hn & floor).
    given floor. given (peak_ceiling eps H Heps). given (peak_share n 1 Hn Rlt_0_1). beyond 0%Z as N lambda p He.
    intros [[positive _] _]. generalize (Rmult_le_compat_r _ _ _ (Rlt_le _ _ positive) (total_weight_ge Hmu Ha H n Hn)).
    lra.
  Qed.

  Lemma tight_formulas : exists mass, formulas_give_limit r mu a mass.
  Proof.
    destruct tight_summable as [mass H]. exists mass. pose proof (total_weight_ge_1 Hmu Ha H).
    assert (inverse : 0 < / mass) by (apply Rinv_0_lt_compat; lra).
    assert (partial : forall n, sum (fun j => w j / mass) 0 n = / mass * sum w 0 n)
      by (intros; rewrite <- sum_scal; apply sum_ext; intros; apply Rmult_comm).
    split; [easy|]. split; [easy|]. split; [|split; [intros j Hj|]]; apply (null_spec _ _ Hmu).
    - apply (null_ext _ level). intros. ring.
    - now apply tight_pointwise.
    - eapply null_le; [apply (converges_in_l1 r mu (fun j => w j / mass)) |].
      + intros j. apply Rmult_le_pos; [now apply weight_nonneg | lra].
      + intros n Hn. rewrite partial, <- (Rinv_l mass) by lra.
        apply Rmult_le_compat_l; [lra | now apply total_weight_ge].
      + intros eps Heps. destruct (total_weight_near Hmu Ha (mass * eps) H) as (n & Hn & near); [nra|].
        exists n. split; [easy|]. rewrite partial.
        replace (1 - eps) with (/ mass * (mass - mass * eps)) by (field; lra).
        now apply Rmult_lt_compat_l.
      + intros j. now apply tight_pointwise.
      + beyond 0%Z as N lambda p He. rewrite total_sum, Rminus_0_r by easy. apply Rle_refl.
  Qed.
End Peak.
