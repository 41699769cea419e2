(** Inequalities for the quadratic form of a tail. *)

From CrowKimura Require Export ThresholdSpec Sums Markov.

Lemma form_step r mu x u a k :
  form r mu x u a (S k) = (x - r a) * u a ^ 2 + (form r mu x u (a + 1) k - mu * u a * u (a + 1)%Z).
Proof. reflexivity. Qed.

Lemma cross_term c y z s t : 0 <= y -> 0 <= z -> c ^ 2 <= 4 * z * y -> c * s * t <= z * s ^ 2 + y * t ^ 2.
Proof.
  intros Hy Hz H. assert (0 <= z * s ^ 2 /\ 0 <= y * t ^ 2) as [] by auto using Rmult_le_pos, pow2_ge_0.
  apply Rsqr_incr_0_var; [|lra]. unfold Rsqr.
  generalize (Rmult_le_compat_r _ _ _ (pow2_ge_0 (s * t)) H) (pow2_ge_0 (z * s ^ 2 - y * t ^ 2)). lra.
Qed.

(** A form is not negative if its diagonal splits into parts y and z that dominate the couplings on either side. *)
Lemma form_split r mu x u (y z : Z -> R) k : forall a,
  (forall j, (a <= j <= a + Z.of_nat k)%Z -> 0 <= y j /\ 0 <= z j /\ y j + z j <= x - r j) ->
  (forall j, (a <= j < a + Z.of_nat k)%Z -> mu ^ 2 <= 4 * z j * y (j + 1)%Z) ->
  y a * u a ^ 2 <= form r mu x u a k.
Proof.
  induction k as [|k IH]; intros a parts couplings; destruct (parts a ltac:(lia)) as (Hy & Hz & Hsum).
  all: pose proof (Rmult_le_compat_r _ _ _ (pow2_ge_0 (u a)) Hsum); cbn [form].
  - generalize (Rmult_le_pos _ _ Hz (pow2_ge_0 (u a))). lra.
  - specialize (IH (a + 1)%Z ltac:(intros; apply parts; lia) ltac:(intros; apply couplings; lia)).
    destruct (parts (a + 1)%Z ltac:(lia)) as [Hy' _].
    generalize (cross_term mu _ _ (u a) (u (a + 1)%Z) Hy' Hz (couplings a ltac:(lia))). lra.
Qed.

Lemma form_nonneg r mu x u (y z : Z -> R) a k :
  (forall j, (a <= j <= a + Z.of_nat k)%Z -> 0 <= y j /\ 0 <= z j /\ y j + z j <= x - r j) ->
  (forall j, (a <= j < a + Z.of_nat k)%Z -> mu ^ 2 <= 4 * z j * y (j + 1)%Z) ->
  0 <= form r mu x u a k.
Proof.
  intros parts couplings. apply Rle_trans with (2 := form_split _ _ _ u y z k a parts couplings).
  apply Rmult_le_pos; [apply parts; lia | apply pow2_ge_0].
Qed.

Lemma form_difference t r mu x r' mu' x' u k : forall a,
  form r' mu' x' u a k - t * form r mu x u a k = form (fun j => r' j - t * r j) (mu' - t * mu) (x' - t * x) u a k.
Proof. induction k as [|k IH]; intros a; cbn [form]; rewrite <- ?IH; ring. Qed.

(** A change of the coupling by at most d costs at most d on the diagonal. *)
Lemma form_compare t d r mu x r' mu' x' u a k :
  - d <= mu' - t * mu <= d -> (forall j, (a <= j)%Z -> t * (x - r j) + d <= x' - r' j) ->
  t * form r mu x u a k <= form r' mu' x' u a k.
Proof.
  intros Hd H. enough (0 <= form r' mu' x' u a k - t * form r mu x u a k) by lra. rewrite form_difference.
  apply (form_nonneg _ _ _ _ (fun _ => d / 2) (fun _ => d / 2)); intros j Hj; [generalize (H j ltac:(lia)); lra | nra].
Qed.

Lemma form_shift r mu x u d k : forall a,
  form r mu x u (a + d) k = form (fun j => r (j + d)%Z) mu x (fun j => u (j + d)%Z) a k.
Proof. induction k as [|k IH]; intros a; cbn [form]; rewrite <- ?IH, ?(Z.add_shuffle0 a 1 d); ring. Qed.

Lemma form_ext r r' mu x u u' k :
  (forall j, r j = r' j) -> (forall j, u j = u' j) -> forall a, form r mu x u a k = form r' mu x u' a k.
Proof. intros Hr Hu. induction k as [|k IH]; intros a; cbn [form]; now rewrite ?IH, Hr, !Hu. Qed.

Lemma sum_translate g d a b : sum (fun j => g (j + d)%Z) a b = sum g (a + d) (b + d).
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b); [now rewrite !sum_empty by lia|].
  now rewrite sum_first, IH, (sum_first g (a + d)), (Z.add_shuffle0 a 1 d) by lia.
Qed.

Definition form_row (r : Z -> R) mu x (u : Z -> R) j := u j * ((x - r j) * u j - mu * u (j + 1)%Z).

Lemma form_sum r mu x u k : forall a,
  let b := (a + Z.of_nat k)%Z in form r mu x u a k = sum (form_row r mu x u) a b + mu * u b * u (b + 1)%Z.
Proof.
  induction k as [|k IH]; intros a; cbv zeta; cbn [form].
  - rewrite Z.add_0_r, sum_one. unfold form_row. ring.
  - rewrite IH, (sum_first _ a) by lia. replace (a + 1 + Z.of_nat k)%Z with (a + Z.of_nat (S k))%Z by lia.
    unfold form_row at 2. ring.
Qed.

Lemma form_row_level r mu x eta u a b :
  sum (form_row r mu (x + eta) u) a b = sum (form_row r mu x u) a b + eta * sum (fun j => u j ^ 2) a b.
Proof. rewrite <- sum_scal, <- sum_plus. apply sum_ext. intros. unfold form_row. ring. Qed.

Lemma form_level r mu x eta u a k :
  form r mu (x + eta) u a k = form r mu x u a k + eta * sum (fun j => u j ^ 2) a (a + Z.of_nat k).
Proof. rewrite !form_sum, form_row_level. ring. Qed.

(** The sum over all blocks of k + 1 classes counts each class k + 1 times, and each coupling k times. *)
Lemma sliding_blocks r mu x u a b :
  (forall j, (j < a \/ b < j)%Z -> u j = 0) -> (a <= b)%Z -> forall k first last, (first + Z.of_nat k <= a)%Z ->
    (b <= last)%Z ->
  sum (fun c => form r mu x u c k) first last =
  IZR (Z.of_nat k) * sum (form_row r mu x u) a b + sum (form_row r 0 x u) a b.
Proof.
  intros outside Hab. assert (rows : forall nu first last, (first <= a)%Z -> (b <= last)%Z ->
    sum (form_row r nu x u) first last = sum (form_row r nu x u) a b).
  { intros nu first last **. rewrite (sum_split _ first (a - 1)), Z.sub_add, (sum_split _ a b last) by lia.
    rewrite (sum_zero _ first), (sum_zero _ (b + 1)); [ring | ..]; intros j Hj; unfold form_row; rewrite (outside j)
      by lia; ring. }
  induction k as [|k IH]; intros first last Hfirst Hlast.
  - rewrite <- (rows 0 first last), Rmult_0_l, Rplus_0_l by lia. apply sum_ext. intros. unfold form_row. simpl. ring.
  - rewrite (sum_ext _ (fun c => form_row r mu x u c + form r mu x u (c + 1) k))
      by (intros; unfold form_row; simpl; ring).
    rewrite sum_plus, (sum_translate (fun c => form r mu x u c k)), IH, rows, Nat2Z.inj_succ, succ_IZR by lia. ring.
Qed.

Lemma form_agree r mu x u v k : forall a,
  (forall j, (a <= j <= a + Z.of_nat k)%Z -> u j = v j) -> form r mu x u a k = form r mu x v a k.
Proof.
  induction k as [|k IH]; intros a H; cbn [form]; rewrite ?IH, !H by (lia || (intros; apply H; lia)); reflexivity.
Qed.

(** * Bounds on the tail *)

(** Blocks of one length are enough, at a small cost. *)
Lemma tail_of_blocks k n x {r mu x'} :
  0 <= mu -> x + mu / IZR (Z.of_nat k + 1) <= x' -> (forall u c, (n <= c)%Z -> 0 <= form r mu x u c k) ->
    tail_at_most r mu x'.
Proof.
  intros Hmu Hx blocks. exists (n + Z.of_nat k)%Z. intros v a m Ha. set (b := (a + Z.of_nat m)%Z).
  set (u j := if ((a <=? j) && (j <=? b))%Z%bool then v j else 0).
  assert (outside : forall j, (j < a \/ b < j)%Z -> u j = 0)
    by (intros j Hj; unfold u; destruct (Z.leb_spec a j), (Z.leb_spec j b); easy || lia).
  rewrite (form_agree _ _ _ v u) by (intros j Hj; unfold u; destruct (Z.leb_spec a j), (Z.leb_spec j b); easy || lia).
  rewrite plus_IZR in Hx. set (K := IZR (Z.of_nat k)) in *. assert (0 <= K) by (apply IZR_le; lia).
  assert (0 <= mu / (K + 1)) by (apply Rmult_le_pos; [|apply Rlt_le, Rinv_0_lt_compat]; lra).
  apply Rle_trans with (1 * form r (mu - mu / (K + 1)) x u a m); [|apply (form_compare 1 (mu / (K + 1))); intros; lra].
  rewrite form_sum. fold b. rewrite (outside (b + 1)%Z) by lia. apply Rmult_le_reg_l with (K + 1); [lra|].
  rewrite Rmult_1_l, !Rmult_0_r, Rplus_0_r. apply Rle_trans with (sum (fun c => form r mu x u c k) (a - Z.of_nat k) b).
  - apply sum_nonneg. intros c Hc. apply blocks. lia.
  - rewrite (sliding_blocks _ _ _ _ a b outside), <- !sum_scal, <- sum_plus by lia. fold K. apply sum_le. intros j _.
    right. unfold form_row. field. lra.
Qed.

Lemma tail_at_most_stable r mu x : stable (tail_at_most r mu x).
Proof. apply markov. intros n. do 4 (apply forall_stable; intro). apply le_stable. Qed.

Lemma tail_compare t d n {r mu x} r' mu' x' :
  tail_at_most r mu x -> 0 <= t -> - d <= mu' - t * mu <= d ->
  (forall j, (n <= j)%Z -> t * (x - r j) + d <= x' - r' j) -> tail_at_most r' mu' x'.
Proof.
  intros [m H] Ht Hd Hr. exists (Z.max m n). intros u a k Ha.
  apply Rle_trans with (t * form r mu x u a k); [apply Rmult_le_pos, H; [easy | lia]|].
  apply (form_compare t d); [easy|]. intros. apply Hr. lia.
Qed.

Lemma tail_raise {r mu x} mu' x' : tail_at_most r mu x -> x - x' <= mu' - mu <= x' - x -> tail_at_most r mu' x'.
Proof. intros H Hd. apply (tail_compare 1 (x' - x) 0 _ _ _ H); intros; lra. Qed.

Lemma tail_above_fitness n r mu M x :
  (forall j, (n <= j)%Z -> r j <= M) -> M - x <= mu <= x - M -> tail_at_most r mu x.
Proof.
  intros H Hx. exists n. intros u a k Ha. rewrite <- (Rmult_0_l (form r 0 0 u a k)).
  apply (form_compare 0 (x - M)); [lra|]. intros j Hj. generalize (H j ltac:(lia)). lra.
Qed.

(** The form on two neighbouring classes. *)
Lemma tail_pairs {r mu x} :
  tail_at_most r mu x -> exists n, (0 <= n)%Z /\ forall j s t, (n <= j)%Z ->
  mu * s * t <= (x - r j) * s ^ 2 + (x - r (j + 1)%Z) * t ^ 2.
Proof.
  intros [n H]. exists (Z.max 0 n). split; [lia|]. intros j s t Hj.
  generalize (H (fun i => if (i =? j)%Z then s else t) j 1%nat ltac:(lia)). cbn [form].
  rewrite Z.eqb_refl. destruct (Z.eqb_spec (j + 1) j); [lia | lra].
Qed.

Lemma tail_fitness {r mu x} : tail_at_most r mu x -> exists n, (0 <= n)%Z /\ forall j, (n <= j)%Z -> r j <= x.
Proof.
  intros (n & Hn & H)%tail_pairs. exists n. split; [easy|]. intros j Hj. generalize (H j 1 0 Hj). lra.
Qed.

Lemma tail_floor {r mu x} low :
  tail_at_most r mu x -> (forall j, (0 <= j)%Z -> low <= r j) -> low <= x /\ low + mu / 2 <= x.
Proof.
  intros (n & Hn & H)%tail_pairs Hlow.
  generalize (H n 1 0 ltac:(lia)) (H n 1 1 ltac:(lia)) (Hlow n Hn) (Hlow (n + 1)%Z ltac:(lia)). lra.
Qed.
