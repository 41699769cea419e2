(** The matrix C of Appendix A.1, whose columns are the coefficients of (1 - s)^a (1 + s)^(N - a).

    Most facts follow by induction on the number of linear factors. *)

From Coq Require Import FunctionalExtensionality.
From CrowKimura Require Export MatrixAlgebra.

(** The coefficients of (1 - s)^a (1 + s)^b. *)
Definition expansion (a b : Z) : Z -> R := times_power (-1) a (times_power 1 b (fun k => matrix_I k 0)).

Lemma C_expansion N i a : matrix_C N i a = expansion a (N - a) i.
Proof. easy. Qed.

Lemma times_power_next e n P i :
  (0 <= n)%Z -> times_power e (n + 1) P i = times_power e n P i + e * times_power e n P (i - 1).
Proof. intros H. unfold times_power. now replace (Z.to_nat (n + 1)) with (S (Z.to_nat n)) by lia. Qed.

Lemma expansion_minus a b i : (0 <= a)%Z -> expansion (a + 1) b i = expansion a b i - expansion a b (i - 1).
Proof. intros H. unfold expansion. rewrite times_power_next by easy. ring. Qed.

Lemma expansion_plus a b i :
  (0 <= a)%Z -> (0 <= b)%Z -> expansion a (b + 1) i = expansion a b i + expansion a b (i - 1).
Proof.
  intros Ha Hb. revert i. pattern a. apply (upward _ 0 a); [| |lia].
  - intros i. etransitivity; [now apply (times_power_next 1 b) | now rewrite Rmult_1_l].
  - intros k Hk IH i. rewrite !expansion_minus, !IH by lia. ring.
Qed.

Lemma expansion_ind (P : Z -> Z -> (Z -> R) -> Prop) :
  P 0%Z 0%Z (fun i => if (i =? 0)%Z then 1 else 0) ->
  (forall a b f, (0 <= a)%Z -> (0 <= b)%Z -> f = expansion a b -> P a b f ->
     P (a + 1)%Z b (fun i => f i - f (i - 1)%Z) /\ P a (b + 1)%Z (fun i => f i + f (i - 1)%Z)) ->
  forall a b, (0 <= a)%Z -> (0 <= b)%Z -> P a b (expansion a b).
Proof.
  intros base step a b Ha Hb. pattern a. apply (upward _ 0 a); [pattern b; apply (upward _ 0 b); [easy| |lia] | |lia].
  - intros k Hk IH. rewrite (functional_extensionality _ _ (fun i => expansion_plus 0 k i ltac:(lia) ltac:(lia))).
    now apply step.
  - intros k Hk IH. rewrite (functional_extensionality _ _ (fun i => expansion_minus k b i ltac:(lia))). now apply step.
Qed.

Lemma expansion_outside a b : (0 <= a)%Z -> (0 <= b)%Z -> forall i, (i < 0 \/ a + b < i)%Z -> expansion a b i = 0.
Proof.
  revert a b. apply (expansion_ind (fun a b f => forall i, (i < 0 \/ a + b < i)%Z -> f i = 0)).
  - intros. now compare_classes.
  - intros a b f _ _ _ IH. split; intros i Hi; rewrite !IH by lia; ring.
Qed.

Lemma expansion_ends a b : (0 <= a)%Z -> (0 <= b)%Z -> expansion a b 0 = 1 /\ expansion a b (a + b) = (-1) ^ Z.to_nat a.
Proof.
  revert a b. apply (expansion_ind (fun a b f => f 0%Z = 1 /\ f (a + b)%Z = (-1) ^ Z.to_nat a)); [easy|].
  intros a b f Ha Hb -> [first last]. rewrite pow_next by easy.
  replace (a + 1 + b - 1)%Z with (a + b)%Z by lia. replace (a + (b + 1) - 1)%Z with (a + b)%Z by lia.
  rewrite first, last, !expansion_outside by lia. lra.
Qed.

Lemma expansion_eigen a b :
  (0 <= a)%Z -> (0 <= b)%Z -> forall i,
  IZR (a + b - i + 1) * expansion a b (i - 1) + IZR (i + 1) * expansion a b (i + 1) = IZR (b - a) * expansion a b i.
Proof.
  revert a b. apply (expansion_ind (fun a b f => forall i,
    IZR (a + b - i + 1) * f (i - 1)%Z + IZR (i + 1) * f (i + 1)%Z = IZR (b - a) * f i)).
  - intros i. compare_classes; try (replace i with 1%Z by lia); try (replace i with (-1)%Z by lia); simpl; lra.
  - intros a b f _ _ _ IH. split; intros i; generalize (IH i) (IH (i - 1)%Z);
      rewrite Z.sub_add, Z.add_simpl_r; push_IZR; lra.
Qed.

Lemma expansion_binomial b : (0 <= b)%Z -> forall i, expansion 0 b i = choose b i.
Proof.
  intros Hb. pattern b. apply (upward _ 0 b); [| |lia].
  - intros i. destruct (Z.eq_dec i 0) as [->|]; [now rewrite binomial_first|].
    now rewrite binomial_outside, expansion_outside by lia.
  - intros k Hk IH i. now rewrite expansion_plus, binomial_pascal, !IH by lia.
Qed.

(** Multiplying by a linear factor, under a weighted sum. *)
Lemma sum_times_linear e w a b :
  (0 <= a)%Z -> (0 <= b)%Z ->
  sum (fun k => w k * (expansion a b k + e * expansion a b (k - 1))) 0 (a + b + 1) =
  sum (fun k => (w k + e * w (k + 1)%Z) * expansion a b k) 0 (a + b).
Proof.
  intros Ha Hb. set (f := expansion a b).
  rewrite (sum_linear 1 e _ (fun k => w k * f k) (fun k => w k * f (k - 1)%Z)) by (intros; ring).
  rewrite sum_last, (sum_first _ 0 (a + b + 1)), sum_shifted, Z.add_simpl_r by lia.
  unfold f at 2 3. rewrite !expansion_outside, !Rmult_0_r, Rplus_0_l, Rplus_0_r by lia.
  symmetry. apply sum_linear. intros. rewrite Z.add_simpl_r. ring.
Qed.

Lemma expansion_value s a b :
  (0 <= a)%Z -> (0 <= b)%Z ->
  sum (fun k => s ^ Z.to_nat k * expansion a b k) 0 (a + b) = (1 - s) ^ Z.to_nat a * (1 + s) ^ Z.to_nat b.
Proof.
  revert a b. apply (expansion_ind (fun a b f =>
    sum (fun k => s ^ Z.to_nat k * f k) 0 (a + b) = (1 - s) ^ Z.to_nat a * (1 + s) ^ Z.to_nat b)).
  - now rewrite sum_one.
  - intros a b f Ha Hb -> IH. pose proof (fun e => sum_times_linear e (fun k => s ^ Z.to_nat k) a b Ha Hb) as step.
    rewrite Z.add_shuffle0, Z.add_assoc, !pow_next by easy.
    split; [erewrite sum_ext, (step (-1)), (sum_multiple (1 - s)), IH
      | erewrite sum_ext, (step 1), (sum_multiple (1 + s)), IH];
      intros; cbv beta; rewrite ?pow_next by lia; ring.
Qed.

Lemma expansion_square a b :
  (0 <= a)%Z -> (0 <= b)%Z -> forall i,
  sum (fun k => matrix_C (a + b) i k * expansion a b k) 0 (a + b) = 2 ^ Z.to_nat (a + b) * matrix_I i a.
Proof.
  revert a b. apply (expansion_ind (fun a b f => forall i,
    sum (fun k => matrix_C (a + b) i k * f k) 0 (a + b) = 2 ^ Z.to_nat (a + b) * matrix_I i a)).
  - intros i. rewrite sum_one. apply Rmult_comm.
  - intros a b f Ha Hb -> IH. rewrite Z.add_shuffle0, Z.add_assoc, pow_next by lia.
    assert (step : forall e i,
      sum (fun k => matrix_C (a + b + 1) i k * (expansion a b k + e * expansion a b (k - 1))) 0 (a + b + 1) =
      (1 + e) * (2 ^ Z.to_nat (a + b) * matrix_I i a) + (1 - e) * (2 ^ Z.to_nat (a + b) * matrix_I (i - 1) a)).
    { intros e i. rewrite sum_times_linear, <- !IH by easy. apply sum_linear. intros k Hk. rewrite !C_expansion.
      replace (a + b + 1 - (k + 1))%Z with (a + b - k)%Z by lia.
      replace (a + b + 1 - k)%Z with (a + b - k + 1)%Z by lia.
      rewrite expansion_minus, expansion_plus by lia. ring. }
    split; intros i; [erewrite sum_ext, (step (-1) i) | erewrite sum_ext, (step 1 i)]; intros; cbv beta; try ring.
    unfold matrix_I, diag. compare_classes; ring.
Qed.

Section Length.
  Variable N : Z.
  Local Notation c := (matrix_C N).

  Lemma C_outside i a : (0 <= a <= N)%Z -> (i < 0 \/ N < i)%Z -> c i a = 0.
  Proof. intros. apply expansion_outside; lia. Qed.

  Lemma C_first_row a : (0 <= a <= N)%Z -> c 0 a = 1.
  Proof. intros. apply expansion_ends; lia. Qed.

  Lemma C_last_row a : (0 <= a <= N)%Z -> c N a = (-1) ^ Z.to_nat a.
  Proof. intros. rewrite <- (Zplus_minus a N) at 2. apply expansion_ends; lia. Qed.

  Lemma C_first_column i : (0 <= N)%Z -> c i 0 = choose N i.
  Proof. intros. now rewrite C_expansion, Z.sub_0_r, expansion_binomial. Qed.

  Lemma C_down_column i a :
    (0 <= a <= N)%Z -> IZR (N - i + 1) * c (i - 1) a + IZR (i + 1) * c (i + 1) a = IZR (N - 2 * a) * c i a.
  Proof.
    intros. rewrite !C_expansion. generalize (expansion_eigen a (N - a) ltac:(lia) ltac:(lia) i). push_IZR. lra.
  Qed.

  Lemma C_along_row i a :
    (0 <= a < N)%Z -> IZR a * c i (a - 1) + IZR (N - a) * c i (a + 1) = IZR (N - 2 * i) * c i a.
  Proof.
    intros Ha. rewrite !C_expansion. set (b := (N - (a + 1))%Z). assert (Hb : (0 <= b)%Z) by lia.
    replace (N - (a - 1))%Z with (b + 1 + 1)%Z by lia. replace (N - a)%Z with (b + 1)%Z by lia.
    replace N with (a + b + 1)%Z by lia. clearbody b. destruct (Z.eq_dec a 0) as [->|].
    - rewrite expansion_minus, (expansion_plus 0 b), !expansion_binomial by lia.
      generalize (binomial_next b (i - 1)). rewrite Z.sub_add. push_IZR. lra.
    - replace a with (a - 1 + 1)%Z by lia. rewrite Z.add_simpl_r, !expansion_minus, !expansion_plus by lia.
      generalize (expansion_eigen (a - 1) b ltac:(lia) Hb (i - 1)). rewrite (Z.sub_add 1 i). push_IZR. lra.
  Qed.

  (** The first entry and the recurrence determine a column. *)
  Lemma C_column_unique a v :
    (0 <= a <= N)%Z -> v (-1)%Z = 0 ->
    (forall i, (0 <= i < N)%Z -> IZR (N - i + 1) * v (i - 1)%Z + IZR (i + 1) * v (i + 1)%Z = IZR (N - 2 * a) * v i) ->
    forall i, (0 <= i <= N)%Z -> v i = v 0%Z * c i a.
  Proof.
    intros Ha before step i Hi.
    apply (upward (fun i => v (i - 1)%Z = v 0%Z * c (i - 1) a /\ v i = v 0%Z * c i a) 0 N); [| |easy].
    - rewrite C_first_row, C_outside by lia. simpl. lra.
    - intros k Hk [lower here]. rewrite Z.add_simpl_r. split; [easy|].
      apply Rmult_eq_reg_l with (IZR (k + 1)); [|apply not_0_IZR; lia].
      generalize (step k Hk) (f_equal (Rmult (v 0%Z)) (C_down_column k a Ha)). rewrite lower, here. lra.
  Qed.

  (** Column a of C holds the coefficients of (1 - s)^a (1 + s)^(N - a). *)
  Theorem columns_of_C a s :
    (0 <= a <= N)%Z -> sum_to N (fun i => c i a * s ^ Z.to_nat i) = (1 - s) ^ Z.to_nat a * (1 + s) ^ Z.to_nat (N - a).
  Proof.
    intros Ha. rewrite sum_to_sum, <- expansion_value, Zplus_minus by lia. apply sum_ext. intros. apply Rmult_comm.
  Qed.

  Theorem square_of_C : same_matrix N (product N c c) (fun i j => 2 ^ Z.to_nat N * matrix_I i j).
  Proof.
    intros i j Hi Hj. unfold product. rewrite acts_sum by lia.
    generalize (expansion_square j (N - j) ltac:(lia) ltac:(lia) i). now rewrite Zplus_minus.
  Qed.

  Theorem symmetry_of_C i j : (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> c i j * choose N j = c j i * choose N i.
  Proof.
    intros Hi Hj. rewrite (C_column_unique j (fun i => c j i * choose N i) Hj) with (i := i); [| | |easy].
    - rewrite C_first_column, binomial_first by lia. ring.
    - rewrite binomial_outside by lia. ring.
    - intros k Hk. generalize (f_equal (Rmult (choose N k)) (C_along_row j k Hk)).
      generalize (f_equal (Rmult (c j (k + 1))) (binomial_next N k)).
      generalize (f_equal (Rmult (c j (k - 1))) (binomial_next N (k - 1))). rewrite Z.sub_add. push_IZR. lra.
  Qed.

  Lemma C_last_column i : (0 <= i <= N)%Z -> c i N = (-1) ^ Z.to_nat i * choose N i.
  Proof. intros Hi. rewrite <- C_last_row, <- symmetry_of_C, binomial_last by lia. ring. Qed.
End Length.

(** (1 - s)^A (1 + s)^A = (1 - s^2)^A *)
Lemma C_middle_column A :
  (0 <= A)%Z -> forall l, matrix_C (2 * A) (2 * l) A = expansion A 0 l /\ matrix_C (2 * A) (2 * l + 1) A = 0.
Proof.
  intros HA l. rewrite !C_expansion. replace (2 * A - A)%Z with A by lia. revert l. pattern A.
  apply (upward _ 0 A); [| |lia].
  - intros l. change (expansion 0 0) with (fun i => if (i =? 0)%Z then 1 else 0). cbv beta. now compare_classes.
  - intros a Ha IH l. rewrite !expansion_minus, !expansion_plus, Z.add_simpl_r by lia.
    replace (2 * l - 1 - 1)%Z with (2 * (l - 1))%Z by lia. replace (2 * l - 1)%Z with (2 * (l - 1) + 1)%Z by lia.
    generalize (IH l) (IH (l - 1)%Z). lra.
Qed.

Lemma C_middle_even A l : (0 <= l <= A)%Z -> matrix_C (2 * A) (2 * l) A = (-1) ^ Z.to_nat l * choose A l.
Proof.
  intros Hl. rewrite (proj1 (C_middle_column A ltac:(lia) l)), <- C_last_column by easy.
  now rewrite C_expansion, Z.sub_diag.
Qed.
