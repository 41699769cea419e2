(** The equations of motion (1.1) and (1.2), and the rates (1.3). *)

From CrowKimura Require Export Populations Balance.

Lemma over_sum N g : (0 <= N)%Z -> over_classes N g = sum g 0 N.
Proof. exact (total_sum (crow_kimura N g 0 0) g). Qed.

Lemma sum_exchange (g : Z -> Z -> R) a b c d :
  sum (fun i => sum (g i) c d) a b = sum (fun j => sum (fun i => g i j) a b) c d.
Proof.
  induction a as [a Hb | a Hb IH] using (range_ind b).
  - rewrite sum_empty, sum_zero; auto. intros. now apply sum_empty.
  - rewrite sum_first, IH, <- sum_plus by easy. apply sum_ext. intros. now rewrite (sum_first _ a).
Qed.

Lemma sum_linear x y f g h a b :
  (forall i, (a <= i <= b)%Z -> f i = x * g i + y * h i) -> sum f a b = x * sum g a b + y * sum h a b.
Proof. intros H. now rewrite (sum_ext _ _ _ _ H), sum_plus, !sum_scal. Qed.

Lemma sum_factor x f g a b : (forall i, (a <= i <= b)%Z -> f i = x * g i) -> sum f a b = x * sum g a b.
Proof. intros H. now rewrite (sum_ext _ _ _ _ H), sum_scal. Qed.

Lemma sum_diagonal N d p i : (0 <= i <= N)%Z -> sum (fun j => diagonal_matrix d i j * p j) 0 N = d i * p i.
Proof.
  intros Hi. rewrite (sum_around _ 0 i), !sum_zero by (try easy; intros; unfold diagonal_matrix; compare_classes; ring).
  unfold diagonal_matrix. compare_classes. ring.
Qed.

Lemma mutation_conserves N rate p : (0 <= N)%Z -> conservative N rate -> sum (applied N rate p) 0 N = 0.
Proof.
  intros HN H. rewrite (sum_ext _ (fun i => sum (fun j => rate i j * p j) 0 N)) by (intros; now apply over_sum).
  rewrite sum_exchange. apply sum_zero. intros j Hj.
  rewrite (sum_factor (p j) _ (fun i => rate i j)), <- over_sum, H by (auto; intros; ring). ring.
Qed.

(** The right-hand sides of (1.1) add up to 0. *)
Theorem motion_keeps_total N m rate p :
  (0 <= N)%Z -> conservative N rate -> over_classes N p = 1 -> over_classes N (velocity N m rate p) = 0.
Proof.
  intros HN H. rewrite !over_sum by easy. intros one. unfold velocity. rewrite sum_plus, mutation_conserves by easy.
  rewrite (sum_linear 1 (- average N m p) _ (fun i => m i * p i) p), one by (intros; ring).
  unfold average. rewrite over_sum by easy. ring.
Qed.

(** Row i of (1.2) is (1.1). *)
Theorem motion_matrix_form N m rate p i :
  (0 <= i <= N)%Z ->
  applied N (fun i j => diagonal_matrix m i j - average N m p * diagonal_matrix (fun _ => 1) i j) p i
    + applied N rate p i = velocity N m rate p i.
Proof.
  intros Hi. unfold velocity. f_equal. unfold applied. rewrite over_sum by lia.
  rewrite <- (sum_diagonal N (fun j => m j - average N m p)) by easy. apply sum_ext. intros j _.
  unfold diagonal_matrix. compare_classes; ring.
Qed.

(** A constant added to every fitness changes nothing. *)
Theorem motion_shift N m p c i :
  (0 <= N)%Z -> over_classes N p = 1 -> m i + c - average N (fun j => m j + c) p = m i - average N m p.
Proof.
  intros HN. unfold average. rewrite !over_sum by easy. intros one.
  rewrite (sum_linear 1 c _ (fun j => m j * p j) p), one by (intros; ring). ring.
Qed.

Lemma sum_over_flips w : forall g : Z -> R,
  fold_right (fun v others => g (ones v) + others) 0 (flips w) =
  IZR (ones w) * g (ones w - 1)%Z + (INR (length w) - IZR (ones w)) * g (ones w + 1)%Z.
Proof.
  induction w as [|site w IH]; intros g; [simpl; ring|]. cbn [flips fold_right length]. rewrite S_INR.
  replace (fold_right _ 0 (map _ _))
    with (fold_right (fun v others => g (Z.b2z site + ones v)%Z + others) 0 (flips w))
    by (clear; induction (flips w); cbn [map fold_right ones]; congruence).
  rewrite (IH (fun j => g (Z.b2z site + j)%Z)). cbn [ones]. rewrite plus_IZR, Z.add_sub_assoc, Z.add_assoc.
  destruct site; cbn [negb Z.b2z]; [rewrite Z.add_simpl_l | rewrite (Z.add_comm 1)]; rewrite !Z.add_0_l; ring.
Qed.

(** Whichever sequence with j ones it is, its rates are column j of mu Q, which is (1.3). *)
Theorem site_rates mu w :
  let N := Z.of_nat (length w) in let j := ones w in
  rate_into mu w (j - 1) = mu * IZR j /\ rate_into mu w (j + 1) = mu * (IZR N - IZR j) /\
  rate_into mu w j = - mu * IZR N /\ forall i, rate_into mu w i = mu * Q_entry N i j.
Proof.
  intros N j. assert (H : forall i, rate_into mu w i = mu * Q_entry N i j).
  { intros i. unfold rate_into, Q_entry. fold j.
    rewrite (sum_over_flips w (fun k => mu * ((if (k =? i)%Z then 1 else 0) - (if (j =? i)%Z then 1 else 0)))).
    rewrite INR_IZR_INZ. fold j N. compare_classes; ring. }
  repeat split; auto; rewrite H; unfold Q_entry; compare_classes; ring.
Qed.
