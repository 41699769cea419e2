(** The distributions that solve the limit equation: the proof of Lemma 3.10, Remark 3.11 and Corollary 3.13. *)

From CrowKimura Require Export LimitEquation PowerSums.
From CrowKimura Require Import Markov.

(** The coefficients of s P(s). *)
Definition delayed (p : nat -> R) (n : nat) : R := match n with O => 0 | S k => p k end.

Lemma series_delayed p s P :
  infinite_sum (fun n => p n * s ^ n) P -> infinite_sum (fun n => delayed p n * s ^ n) (s * P).
Proof.
  intros H. replace (s * P) with (delayed p 0 * s ^ 0 + s * P) by (simpl; ring).
  apply (series_prepend (fun n => delayed p n * s ^ n)), (series_scale s _ _ H); intros; simpl; ring.
Qed.

(** Equation (2.5) holds if and only if it holds for each coefficient. *)
Lemma limit_equation_rows r mu rbar p :
  solves_limit_equation r mu rbar p <->
  (forall n, 0 <= p n) /\ infinite_sum p 1 /\ forall n, (rbar + mu - r n) * p n = mu * delayed p n.
Proof.
  split.
  - intros (nonneg & one & mean & H). repeat split; auto. intros n. apply Rminus_diag_uniq. revert n.
    eapply coefficients_vanish.
    + eapply (series_linear 1 (- mu) _ _ (series_linear (rbar + mu) (-1) _ _ one mean (fun _ => eq_refl) eq_refl)
                (series_prepend (delayed p) 1 one)); [intros; ring | reflexivity].
    + intros s Hs. destruct (H s) as (P & rP & HP & HrP & E); [rewrite Rabs_pos_eq; lra|].
      apply (series_linear 1 (- mu) _ _ (series_linear (rbar + mu) (-1) _ _ HP HrP (fun _ => eq_refl) eq_refl)
               (series_delayed _ _ _ HP)); intros; lra.
  - intros (nonneg & one & rows). repeat split; auto.
    + apply (series_linear (rbar + mu) (- mu) _ _ one (series_prepend (delayed p) 1 one));
        [intros n; generalize (rows n) | simpl]; lra.
    + intros s Hs. destruct (series_dominated (fun n => p n * s ^ n) p 1 one) as [P HP].
      { intros n. rewrite Rabs_mult, <- RPow_abs, Rabs_pos_eq by easy.
        generalize (nonneg n) (pow_incr (Rabs s) 1 n (conj (Rabs_pos s) (Rlt_le _ _ Hs))). rewrite pow1. nra. }
      exists P, ((rbar + mu) * P - mu * (s * P)). repeat split; [easy | | ring].
      apply (series_linear (rbar + mu) (- mu) _ _ HP (series_delayed _ _ _ HP)); [|ring].
      intros n. generalize (f_equal (Rmult (s ^ n)) (rows n)). lra.
Qed.

Lemma gap_product_pos r k n : (forall j, (k < j)%nat -> r j < r k) -> 0 < gap_product r k n.
Proof. intros H. induction n; simpl; [lra|]. generalize (H (k + S n)%nat ltac:(lia)). nra. Qed.

Lemma series_term_pos r mu k n : 0 < mu -> (forall j, (k < j)%nat -> r j < r k) -> 0 < mu ^ n / gap_product r k n.
Proof. auto using Rdiv_lt_0_compat, pow_lt, gap_product_pos. Qed.

Lemma rest_pos r mu k rest :
  0 < mu -> (forall j, (k < j)%nat -> r j < r k) -> sum_from_1 (fun n => mu ^ n / gap_product r k n) rest -> 0 < rest.
Proof.
  intros Hmu peak H. apply Rlt_le_trans with (1 := series_term_pos r mu k 1 Hmu peak).
  apply (sum_incr _ O _ H). intros. now apply Rlt_le, series_term_pos.
Qed.

(** * Lemma 3.10 and Remark 3.11 *)

Theorem limit_equation_series r mu rbar p s :
  solves_limit_equation r mu rbar p -> Rabs s < 1 ->
  exists P A B,
    infinite_sum (fun n => p n * s ^ n) P /\
    sum_from_1 (fun n => p n * (s ^ n - 1) / (s - 1)) A /\
    sum_from_1 (fun n => r n * p n * (s ^ n - 1) / (s - 1)) B /\
    mu * P = rbar * A - B.
Proof.
  intros (_ & one & mean & H) Hs. destruct (H s Hs) as (P & rP & HP & HrP & E). assert (s < 1) by (split_Rabs; lra).
  exists P, ((P - 1) / (s - 1)), ((rP - rbar) / (s - 1)). repeat split; [easy | | |].
  - apply (series_linear (/ (s - 1)) (- / (s - 1)) _ _ (series_behead HP) (series_behead one));
      intros; simpl; field; lra.
  - apply (series_linear (/ (s - 1)) (- / (s - 1)) _ _ (series_behead HrP) (series_behead mean));
      intros; simpl; field; lra.
  - replace rP with (rbar * P + mu * (1 - s) * P) by lra. field. lra.
Qed.

(** (3.6). The inner sum is 1 + s + ... + s^(n-1). *)
Theorem limit_equation_3_6 r mu rbar p s :
  solves_limit_equation r mu rbar p -> Rabs s < 1 ->
  exists P A B,
    infinite_sum (fun n => p n * s ^ n) P /\
    sum_from_1 (fun n => p n * sum_f_R0 (fun j => s ^ j) (n - 1)) A /\
    sum_from_1 (fun n => r n * p n * sum_f_R0 (fun j => s ^ j) (n - 1)) B /\
    mu * P = rbar * A - B.
Proof.
  intros H Hs. destruct (limit_equation_series _ _ _ _ _ H Hs) as (P & A & B & HP & HA & HB & E).
  assert (s < 1) by (split_Rabs; lra). exists P, A, B.
  repeat split; [easy | apply (series_scale 1 _ _ HA) | apply (series_scale 1 _ _ HB) | easy]; try ring;
    intros n; rewrite tech3 by lra; replace (S n - 1)%nat with n by lia; field; lra.
Qed.

Theorem limit_equation_constant_term r mu rbar p :
  solves_limit_equation r mu rbar p ->
  exists A B,
    sum_from_1 p A /\ sum_from_1 (fun n => r n * p n) B /\
    mu * p O = rbar * A - B /\
    rbar * A - B = rbar * (1 - p O) - (rbar - r O * p O) /\
    rbar * (1 - p O) - (rbar - r O * p O) = (r O - rbar) * p O.
Proof.
  intros H. pose proof H as (_ & one & mean & _). apply limit_equation_rows in H as (_ & _ & rows).
  exists (1 - p O), (rbar - r O * p O). specialize (rows O). simpl in rows.
  repeat split; [exact (series_behead one) | exact (series_behead mean) | lra ..].
Qed.

(** If k is the first class with mass, then (3.7) holds. For k = 0 that is (3.5). *)
Theorem limit_equation_solution r mu rbar p k :
  0 < mu -> solves_limit_equation r mu rbar p -> (forall i, (i < k)%nat -> p i = 0) -> 0 < p k ->
  rbar = r k - mu /\
  (forall j, (k < j)%nat -> r j < r k) /\
  (forall n, p (k + n)%nat = mu ^ n * p k / gap_product r k n) /\
  exists rest, sum_from_1 (fun n => mu ^ n / gap_product r k n) rest /\ p k = 1 / (1 + rest).
Proof.
  intros Hmu (nonneg & one & rows)%limit_equation_rows before first.
  assert (mean : rbar = r k - mu).
  { generalize (rows k). replace (delayed p k) with 0; [nra|]. destruct k; simpl; [|rewrite before]; auto. }
  assert (step : forall j, (r k - r (S j)) * p (S j) = mu * p j).
  { intros j. generalize (rows (S j)). rewrite mean. simpl. lra. }
  assert (pos : forall j, (k <= j)%nat -> 0 < p j).
  { induction 1 as [|j _ IH]; [easy|]. generalize (step j). destruct (nonneg (S j)) as [| <-]; nra. }
  assert (peak : forall j, (k < j)%nat -> r j < r k).
  { intros [|j] Hj; [lia|]. generalize (step j) (nonneg (S j)) (pos j ltac:(lia)). nra. }
  assert (terms : forall n, p (k + n)%nat = mu ^ n * p k / gap_product r k n).
  { induction n as [|n IH]; simpl; [rewrite Nat.add_0_r; field|]. rewrite Nat.add_succ_r.
    pose proof (peak (S (k + n)) ltac:(lia)). pose proof (gap_product_pos r k n peak).
    apply Rmult_eq_reg_l with (r k - r (S (k + n))); [rewrite step, IH; field|]; lra. }
  repeat split; auto. exists (/ p k - 1). split; [|field; lra].
  apply (series_skip_zeros k) in one; [|easy]. apply (series_scale (/ p k) _ _ (series_behead one)).
  - intros n. rewrite terms. pose proof (gap_product_pos r k (S n) peak). field. lra.
  - rewrite Nat.add_0_r. field. lra.
Qed.

(** Conversely, if their series converges, the formulas (3.7) give a distribution that solves (2.5) and (2.6). *)
Theorem formulas_solve_limit_equation r mu k rest :
  0 < mu -> (forall j, (k < j)%nat -> r j < r k) -> sum_from_1 (fun n => mu ^ n / gap_product r k n) rest ->
  solves_limit_equation r mu (r k - mu) (formulas_3_7 r mu k rest).
Proof.
  intros Hmu peak H. pose proof (rest_pos _ _ _ _ Hmu peak H) as Hrest. set (p := formulas_3_7 r mu k rest).
  assert (before : forall i, (i < k)%nat -> p i = 0) by (intros i ?%Nat.ltb_lt; unfold p, formulas_3_7; now rewrite H0).
  assert (after : forall n, p (k + n)%nat = mu ^ n / gap_product r k n / (1 + rest)).
  { intros n. unfold p, formulas_3_7. case Nat.ltb_spec; [lia|]. now replace (k + n - k)%nat with n by lia. }
  apply limit_equation_rows. repeat split.
  - intros i. unfold p, formulas_3_7. destruct (i <? k)%nat; [lra|].
    apply Rlt_le, Rdiv_lt_0_compat; [now apply series_term_pos | lra].
  - apply (series_skip_zeros k); [easy|].
    apply (series_scale (/ (1 + rest)) _ _ (series_prepend (fun n => mu ^ n / gap_product r k n) _ H)).
    + intros n. rewrite after. apply Rmult_comm.
    + simpl. field. lra.
  - intros i. destruct (le_lt_dec i k) as [Hi | Hi].
    + replace (delayed p i) with 0 by (destruct i; simpl; [|rewrite before]; auto).
      destruct (Nat.eq_dec i k) as [-> |]; [|rewrite before by lia]; ring.
    + pose proof (peak i Hi) as gap. revert gap. replace i with (k + S (i - S k))%nat by lia. intros gap.
      rewrite after. replace (delayed p _) with (p (k + (i - S k))%nat) by now rewrite Nat.add_succ_r.
      rewrite after. simpl.
      pose proof (gap_product_pos r k (i - S k) peak). field. lra.
Qed.

(** * Corollary 3.13 *)

Theorem radius_converges r mu k :
  0 < mu -> (forall j, (k < j)%nat -> r j < r k) -> below_radius r k mu ->
  exists rest, sum_from_1 (fun n => mu ^ n / gap_product r k n) rest.
Proof.
  intros Hmu peak (c & Hc & below & n0 & large). set (t n := mu ^ n / gap_product r k n).
  assert (E : mu / c * c = mu) by (field; lra). assert (Hq : 0 <= mu / c < 1) by nra.
  pose proof (series_finite (fun n => if (n <=? n0)%nat then t n else 0) n0
                ltac:(intros n Hn; cbv beta; now rewrite leb_correct_conv)) as early.
  edestruct (series_dominated t) as [a Ha]; [| |exact (ex_intro _ _ (series_behead Ha))].
  - eapply (series_linear 1 1 _ _ early (series_geometric _ Hq)); reflexivity.
  - intros n. cbv beta. rewrite Rabs_pos_eq by now apply Rlt_le, series_term_pos.
    pose proof (pow_le _ n (proj1 Hq)). case Nat.leb_spec; intros Hn; [lra|]. pose proof (gap_product_pos r k n peak).
    apply Rmult_le_reg_r with (gap_product r k n); [easy|]. unfold t. rewrite <- E at 1. rewrite Rpow_mult_distr.
    replace (_ / _ * _) with ((mu / c) ^ n * c ^ n) by (field; lra). generalize (large n ltac:(lia)). nra.
Qed.

(** The partial sums tend to infinity. *)
Theorem radius_diverges r mu k :
  (forall j, (k < j)%nat -> r j < r k) -> above_radius r k mu ->
  cv_infty (sum_f_R0 (fun n => mu ^ S n / gap_product r k (S n))).
Proof.
  intros peak (c & Hc & above & often) M. set (t n := mu ^ S n / gap_product r k (S n)).
  assert (pos : forall n, 0 < t n) by (intros; apply series_term_pos; auto; lra).
  assert (grows : forall a b, (a <= b)%nat -> sum_f_R0 t a <= sum_f_R0 t b).
  { induction 1 as [|b]; simpl; [|generalize (pos (S b))]; lra. }
  assert (H : forall j, exists n, INR j <= sum_f_R0 t n).
  { induction j as [|j [a IH]]; [exists O; apply Rlt_le, pos|].
    destruct (often (S (S a))) as ([|[|n]] & Hn & small); try lia. exists (S n). rewrite S_INR, tech5.
    enough (1 <= t (S n)) by (generalize (grows a n ltac:(lia)); lra).
    pose proof (gap_product_pos r k (S (S n)) peak) as G. apply Rmult_le_reg_r with (1 := G). unfold t, Rdiv.
    rewrite Rmult_assoc, Rinv_l by lra. generalize (pow_incr c mu (S (S n)) ltac:(lra)). lra. }
  destruct (whole_above M) as [j Hj]. rewrite <- INR_IZR_INZ in Hj.
  destruct (H j) as [a Ha]. exists a. intros n Hn%grows. lra.
Qed.

(** If no fitness is negative, then mu* <= r_k. *)
Theorem radius_at_most_peak r k x :
  (forall j, (k < j)%nat -> 0 <= r j < r k) -> r k < x -> above_radius r k x.
Proof.
  intros H Hx. exists (r k). pose proof (H (S k) ltac:(lia)). repeat split; try lra. intros n. exists n. split; [easy|].
  induction n as [|n IH]; simpl; [lra|].
  generalize (H (k + S n)%nat ltac:(lia)) (gap_product_pos r k n (fun j Hj => proj2 (H j Hj))). nra.
Qed.
